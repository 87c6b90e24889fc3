package check

// Trim forgets all but the n findings that were used most recently. It bounds the memory of a
// cache that lives through many edits.
func (c *Cache) Trim(n int) { c.store.Trim(n) }
