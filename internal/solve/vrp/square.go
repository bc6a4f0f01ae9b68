package vrp

// square is a matrix that can be read by row or by column, each in consecutive memory.
type square struct {
	size            int
	byRow, byColumn []int32
	// transposed is the memory of byColumn, unless the matrix is symmetric.
	transposed []int32
}

func (s *square) at(from, to node) int64 { return int64(s.byRow[int(from)*s.size+int(to)]) }
func (s *square) from(n node) []int32    { return s.byRow[int(n)*s.size:][:s.size] }
func (s *square) to(n node) []int32      { return s.byColumn[int(n)*s.size:][:s.size] }

// resize makes room for the rows. Once they are filled, call transpose.
func (s *square) resize(size int) {
	s.size = size
	s.byRow = resized(s.byRow, size*size)
}

// transpose fills the columns from the rows. A symmetric matrix shares them, which halves what the cache must hold.
func (s *square) transpose() {
	if s.isSymmetric() {
		s.byColumn = s.byRow
		return
	}
	s.transposed = resized(s.transposed, len(s.byRow))
	s.byColumn = s.transposed
	for from := range s.size {
		for to := range s.size {
			s.byColumn[to*s.size+from] = s.byRow[from*s.size+to]
		}
	}
}

func (s *square) isSymmetric() bool {
	for from := range node(s.size) {
		for to := range from {
			if s.at(from, to) != s.at(to, from) {
				return false
			}
		}
	}
	return true
}
