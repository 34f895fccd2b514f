package luavm

import (
	"math"
	"math/bits"
	"math/rand/v2"

	lua "github.com/yuin/gopher-lua"

	"saddlelab/internal/luavm/number"
)

func (vm *VM) openMath() {
	vm.seed(vm.options.Seed)
	library := vm.publish("math", []function{
		unary("abs", math.Abs), unary("acos", acos), unary("asin", asin),
		optionalSecond("atan", math.Atan, math.Atan2), binaryFunction("atan2", math.Atan2),
		unary("ceil", math.Ceil), unary("cos", math.Cos), unary("cosh", math.Cosh),
		unary("deg", func(x float64) float64 { return x / (math.Pi / 180) }),
		unary("exp", number.Exp), unary("floor", math.Floor), binaryFunction("fmod", math.Mod),
		{"frexp", func(L *lua.LState) int {
			fraction, exponent := math.Frexp(checkNumber(L, 1))
			return pushNumber(L, fraction) + pushNumber(L, exponent)
		}},
		{"ldexp", func(L *lua.LState) int { return pushNumber(L, math.Ldexp(checkNumber(L, 1), checkInt(L, 2))) }},
		optionalSecond("log", number.Ln, number.Log),
		unary("log10", func(x float64) float64 { return number.Log(x, 10) }),
		extreme("max", func(x, best float64) bool { return x > best }),
		extreme("min", func(x, best float64) bool { return x < best }),
		binaryFunction("mod", math.Mod),
		{"modf", func(L *lua.LState) int {
			whole, fraction := math.Modf(checkNumber(L, 1))
			if math.IsInf(whole, 0) {
				fraction = math.Copysign(0, whole)
			}
			return pushNumber(L, whole) + pushNumber(L, fraction)
		}},
		binaryFunction("pow", number.Pow),
		unary("rad", func(x float64) float64 { return x * (math.Pi / 180) }),
		{"random", vm.drawRandom},
		{"randomseed", func(L *lua.LState) int {
			if x := checkNumber(L, 1); x == math.Trunc(x) && math.Abs(x) < 1<<63 {
				vm.seed(uint64(int64(x)))
			} else {
				vm.seed(math.Float64bits(x))
			}
			return 0
		}},
		unary("sin", math.Sin), unary("sinh", math.Sinh), unary("sqrt", math.Sqrt),
		unary("tan", math.Tan), unary("tanh", math.Tanh),
	})
	library.RawSetString("huge", lua.LNumber(math.Inf(1)))
	library.RawSetString("pi", lua.LNumber(math.Pi))
}

// Go's Acos and Asin lose digits near 1.
func acos(x float64) float64 { return math.Atan2(math.Sqrt((1-x)*(1+x)), x) }
func asin(x float64) float64 { return math.Atan2(x, math.Sqrt((1-x)*(1+x))) }

func unary(name string, f func(float64) float64) function {
	return function{name, func(L *lua.LState) int { return pushNumber(L, f(checkNumber(L, 1))) }}
}

func binaryFunction(name string, f func(x, y float64) float64) function {
	return function{name, func(L *lua.LState) int {
		return pushNumber(L, f(checkNumber(L, 1), checkNumber(L, 2)))
	}}
}

func optionalSecond(name string, one func(float64) float64, two func(x, y float64) float64) function {
	short, long := unary(name, one), binaryFunction(name, two)
	return function{name, func(L *lua.LState) int {
		if L.Get(2) == lua.LNil {
			return short.run(L)
		}
		return long.run(L)
	}}
}

func extreme(name string, beats func(x, best float64) bool) function {
	return function{name, func(L *lua.LState) int {
		best := checkNumber(L, 1)
		for n := 2; n <= L.GetTop(); n++ {
			if x := checkNumber(L, n); beats(x, best) {
				best = x
			}
		}
		return pushNumber(L, best)
	}}
}

// seed and drawRandom fix the sequence of math.random for good: scripts depend on it.
func (vm *VM) seed(seed uint64) { vm.random = rand.NewPCG(seed, 0x9e3779b97f4a7c15) }

func (vm *VM) drawRandom(L *lua.LState) int {
	low := 1
	switch L.GetTop() {
	case 0:
		return pushNumber(L, float64(vm.random.Uint64()>>11)/(1<<53))
	case 1:
	case 2:
		low = checkInt(L, 1)
	default:
		fail(L, "wrong number of arguments")
	}
	high := checkInt(L, L.GetTop())
	if high < low {
		badArgument(L, L.GetTop(), "interval is empty")
	}
	offset, _ := bits.Mul64(vm.random.Uint64(), uint64(high-low+1))
	return pushNumber(L, low+int(offset))
}
