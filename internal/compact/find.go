package compact

// Find is a walk from the root that ends in [WordID].
func (t *Trie) Find(word string) (id int, decided bool) { return -1, false }
