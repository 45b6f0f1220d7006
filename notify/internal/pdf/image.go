package pdf

import (
	"fmt"
	"image"

	"golang.org/x/image/draw"
)

// Image is a picture ready to be drawn in any number of documents.
type Image struct {
	Width, Height int

	entries string
	data    []byte
}

// NewImage lays a picture on white and shrinks it to fit the given pixels.
func NewImage(source image.Image, mostWide, mostHigh int) *Image {
	size := source.Bounds().Size()
	scale := min(1, float64(mostWide)/float64(size.X), float64(mostHigh)/float64(size.Y))
	canvas := image.NewRGBA(image.Rect(0, 0, max(1, int(float64(size.X)*scale)), max(1, int(float64(size.Y)*scale))))
	draw.Draw(canvas, canvas.Rect, image.White, image.Point{}, draw.Src)
	draw.CatmullRom.Scale(canvas, canvas.Rect, source, source.Bounds(), draw.Over, nil)
	rgb := make([]byte, 0, len(canvas.Pix))
	for i := 0; i < len(canvas.Pix); i += 4 {
		rgb = append(rgb, canvas.Pix[i:i+3]...)
	}
	width, height := canvas.Rect.Dx(), canvas.Rect.Dy()
	return &Image{Width: width, Height: height, data: deflate(rgb), entries: fmt.Sprintf(
		"/Type/XObject/Subtype/Image/Width %d/Height %d/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/FlateDecode", width, height)}
}
