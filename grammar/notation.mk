# Mini-notation, controls, tables, chance and Euclidean rhythms.
