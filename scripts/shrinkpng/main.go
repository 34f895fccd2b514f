// Command shrinkpng rewrites PNG files with a palette of 256 colours, for the manual.
package main

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"log"
	"maps"
	"os"
	"slices"
)

func main() {
	for _, name := range os.Args[1:] {
		if err := shrink(name); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func shrink(name string) error {
	data, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return err
	}
	small := image.NewPaletted(picture.Bounds(), palette(picture))
	draw.Draw(small, small.Rect, picture, image.Point{}, draw.Src)
	var out bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&out, small); err != nil {
		return err
	}
	return os.WriteFile(name, out.Bytes(), 0o644)
}

// palette takes the commonest colours, but for those that are much like one already taken.
func palette(picture image.Image) (chosen color.Palette) {
	counts := map[[3]int]int{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			r, g, b, _ := picture.At(x, y).RGBA()
			counts[[3]int{int(r >> 8), int(g >> 8), int(b >> 8)}]++
		}
	}
	taken := map[[3]int]bool{}
	for _, c := range slices.SortedFunc(maps.Keys(counts), func(a, b [3]int) int {
		return cmp.Or(counts[b]-counts[a], slices.Compare(a[:], b[:]))
	}) {
		if like := [3]int{c[0] / 8, c[1] / 8, c[2] / 8}; !taken[like] && len(chosen) < 256 {
			taken[like], chosen = true, append(chosen, color.RGBA{uint8(c[0]), uint8(c[1]), uint8(c[2]), 255})
		}
	}
	return chosen
}
