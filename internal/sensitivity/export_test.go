package sensitivity

// ForgoVertex makes the base one whose crossover has failed.
func (b *Base) ForgoVertex() { b.vertex.set(nil) }

// Condensed reports whether the solve went through a condensed core. It holds until the vertex is made.
func (b *Base) Condensed() bool { return b.condensed != nil }
