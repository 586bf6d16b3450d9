package naive

// Folded returns the characters that a text is folded to. A byte that is not UTF-8 becomes FF.
func (f *Folding) Folded(text string) []string { return f.chars(f.fold(text)) }
