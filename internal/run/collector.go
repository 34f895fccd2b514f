package run

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// TuneCollector keeps the heap close to what is live when that is mostly fields, which cost the
// collector nothing to pass over, and lets a small heap grow so that it is collected less often.
// The variable GOGC overrides it.
func TuneCollector() {
	if os.Getenv("GOGC") == "" {
		retune(struct{}{})
	}
}

// retune sets the target from the last collection, and has itself called after the next.
func retune(struct{}) {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(samples)
	debug.SetGCPercent(growthPercent(samples[0].Value.Uint64(), samples[1].Value.Uint64()))
	runtime.AddCleanup(new([4]*byte), retune, struct{}{})
}

// growthPercent allows garbage in proportion to the work of a collection: the bytes with pointers.
func growthPercent(live, scanned uint64) int {
	const leastGarbage, mostPercent = 16 << 20, 400
	garbage := max(leastGarbage, scanned, live/8)
	return int(min(100*garbage/max(live, 1), mostPercent))
}
