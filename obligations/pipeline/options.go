package pipeline

// Options returns the checker's settings, for a client that does work of its own under the same limits.
func (c *Checker) Options() Options { return c.options }
