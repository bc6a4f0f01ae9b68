package document

import "slices"

// frontPageStrips lays out the title and the first section, so that all of that section's words are on page one.
// It also returns the blocks that had to make room: drawings before tables, and tables before tiles, the last of each first.
func (d Document) frontPageStrips() (strips []strip, displaced []Block) {
	front := d.Sections[0]
	blocks := front.Blocks
	moved := make([]bool, len(blocks))
	layOut := func() {
		front.Blocks = nil
		displaced = nil
		for i, block := range blocks {
			if moved[i] {
				displaced = append(displaced, block)
			} else {
				front.Blocks = append(front.Blocks, block)
			}
		}
		strips = slices.Concat(d.titleStrips(), front.strips())
	}

	layOut()
	for _, kind := range []string{Drawing{}.kind(), Table{}.kind(), Tiles{}.kind()} {
		for i, block := range slices.Backward(blocks) {
			if block.kind() == kind && len(paginate(strips)) > 1 {
				moved[i] = true
				layOut()
			}
		}
	}
	return strips, displaced
}
