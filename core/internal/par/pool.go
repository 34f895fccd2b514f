package par

const maxThreads = 256

type pool struct{}

func (*pool) run(int, int, Job) bool { return false }
