# The Haskell side of the library: numbers, lists, maps and showing.
