package batch

import "sync"

// Cache keeps tables that depend only on a key. The zero value is ready, and safe for concurrent use.
type Cache[K comparable, V any] struct {
	mu     sync.Mutex
	tables map[K]V
}

// maxTables bounds a cache in a process that goes through many sizes.
const maxTables = 256

// Get returns the table for key, building it if need be. build may use the cache too.
func (c *Cache[K, V]) Get(key K, build func(K) V) V {
	c.mu.Lock()
	table, ok := c.tables[key]
	c.mu.Unlock()
	if ok {
		return table
	}
	table = build(key)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.tables == nil || len(c.tables) >= maxTables {
		c.tables = map[K]V{}
	}
	c.tables[key] = table
	return table
}
