"""What a built-in model's stored results are filed under."""

# Stores of format 1 began by filing results under a hash of the code. These hashes stand for
# version 1, so those stores are found where they lie.
_FIRST_HASHES = {
    "group_hunting.mean_field": "899760b2454fc97a",
    "group_hunting.lattice": "899760b2454fc97a",
    "bimatrix.mean_field": "5cd4be88bbcd9590",
    "bimatrix.lattice": "5cd4be88bbcd9590",
    "herd_choice": "1eaeb5413c000d6a",
    "herd_defence.one_prey": "f1f92da1268cccb3",
    "herd_defence.two_herds": "f1f92da1268cccb3",
    "herd_defence.herd_and_solitary": "f1f92da1268cccb3",
    "false_attacks": "abf815a3d71401c6",
}


def edition(model_name: str, version: int, code_hash: str) -> str:
    """Equal as long as the model's numbers are. Without a version, any edit may change them."""
    if not version:
        return code_hash
    if version == 1 and model_name in _FIRST_HASHES:
        return _FIRST_HASHES[model_name]
    return f"version {version}"


def recorded_version(model_name: str, version: int, code_hash: str) -> int:
    """The version behind a file that may record only the hash; 0 if it has none."""
    return version or int(_FIRST_HASHES.get(model_name) == code_hash)
