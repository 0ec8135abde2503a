# Pattern nodes, and the core of the vocabulary.
