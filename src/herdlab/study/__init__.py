"""Study files: reading, validation, points and shards. Private, and cheap to import."""
