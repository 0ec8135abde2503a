# Reading the language: from bytes to syntax trees.
