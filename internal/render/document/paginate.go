package document

// strip is a piece of a PDF's page that is never split: a line, a row of a table or a drawing.
type strip struct {
	// above is the space before it, which is left out at the top of a page.
	above  float64
	height float64
	draw   func(Canvas)
	// keepWithNext holds it on one page with the strip after it.
	keepWithNext bool
	newPage      bool
	// header is repeated where the strip comes first on a page.
	header   *strip
	bookmark string
}

// paginate fills each page with as many strips as fit. Strips that are kept
// together move to the next page together, and are split only if they outgrow that too.
func paginate(strips []strip) (pages [][]strip) {
	var used float64
	for i, s := range strips {
		needed := s.above + s.height
		if i == 0 || !strips[i-1].keepWithNext {
			needed = groupHeight(strips[i:])
		}
		if i == 0 || s.newPage || used+needed > textHeight {
			var page []strip
			used = -s.above
			if s.header != nil {
				page = []strip{*s.header}
				used = s.header.height
			}
			pages = append(pages, page)
		}
		last := len(pages) - 1
		pages[last] = append(pages[last], s)
		used += s.above
		used += s.height
	}
	return pages
}

// groupHeight is the height of the first strip and of those that are kept with it.
func groupHeight(strips []strip) (height float64) {
	for _, s := range strips {
		height += s.above + s.height
		if !s.keepWithNext {
			break
		}
	}
	return height
}

// keepWithNext holds strips on one page with each other, and with whatever follows them.
func keepWithNext(strips []strip) []strip {
	for i := range strips {
		strips[i].keepWithNext = true
	}
	return strips
}
