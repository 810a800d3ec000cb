"""One module a paper; its public function `f` is the figure kind `<module>.f`. Private."""
