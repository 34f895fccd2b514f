package bindings

import "io"

// fingerprintObject writes what tells one object from another.
func fingerprintObject(io.Writer, any) {}
