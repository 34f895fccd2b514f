// Package lua holds the part of the library that is written in Lua.
package lua

import "embed"

// Stdlib holds the folder stdlib. Each file in stdlib/models returns the function of one model.
//
//go:embed stdlib
var Stdlib embed.FS
