package store

// Trim forgets, of the entries that were read or written since Open, all but the n most recent.
func (s *Store) Trim(n int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.used) <= n {
		return
	}
	for _, old := range s.byAge()[max(n, 0):] {
		delete(s.used, old)
		delete(s.values, old)
	}
}
