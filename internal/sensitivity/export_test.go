package sensitivity

// ForgoVertex makes the base one whose crossover has failed.
func (b *Base) ForgoVertex() { b.vertex.set(nil) }
