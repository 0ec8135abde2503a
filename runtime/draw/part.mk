# Pictures, weaving and the live view.
