# The transformations of the vocabulary.
