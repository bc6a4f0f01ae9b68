package game

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"slices"

	"fairmile/internal/solve/tsp"
)

// A block is a cache packed for storage. It carries its game's legs, so that
// Load can check each cost against them. Integers are little-endian.
//
//	blockHeader
//	n          uint8, the number of stops
//	ids        n × uint64, hashed
//	legs       (n+1)² × int32
//	for each CostKind:
//	  count    uint32
//	  entries  count × {members: ⌈n/8⌉ bytes, cost: uint32, 2·work + proven: uvarint}
//	checksum   uint32, CRC-32 of all the above
const (
	// blockHeader ends in a version. Raise it whenever the format, the solver or
	// the sampler's local search changes what a block would hold.
	blockHeader = "fmc\x01"
	// minBlockWork is the work, about 2 ms, below which costs are quicker to
	// find again than to write to a database and read back.
	minBlockWork = 2_000_000
)

var errDamagedBlock = errors.New("the block of coalition costs is damaged")

// Block packs every cost in the cache, so it supersedes the cache's earlier
// blocks. It is nil when too little is new since the last one to be worth storing.
func (c *Cache) Block() []byte {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.unsaved < minBlockWork {
		return nil
	}
	c.unsaved = 0

	n := c.game.Len()
	block := append([]byte(blockHeader), uint8(n))
	for _, id := range c.game.IDHashes() {
		block = binary.LittleEndian.AppendUint64(block, id)
	}
	block = appendLegs(block, c.game.matrix)
	for _, costs := range c.costs {
		block = binary.LittleEndian.AppendUint32(block, uint32(len(costs)))
		for set, known := range costs {
			block = appendEntry(block, n, blockEntry{set, known})
		}
	}
	return binary.LittleEndian.AppendUint32(block, crc32.ChecksumIEEE(block))
}

// Load takes from a block, of this game or any other, the costs that are valid
// here. A block of another version has none. A damaged block is an error and
// changes nothing.
func (c *Cache) Load(block []byte) error {
	stored, err := unpackBlock(block)
	if err != nil {
		return err
	}
	overlap := c.game.overlapWith(stored)
	c.mu.Lock()
	defer c.mu.Unlock()
	for kind, entries := range stored.entries {
		if CostKind(kind) != Searched || overlap.sameGame {
			c.loadEntries(CostKind(kind), entries, &overlap)
		}
	}
	return nil
}

// loadEntries adds the entries that are still valid and that the cache lacks. The caller holds the lock.
func (c *Cache) loadEntries(kind CostKind, entries []blockEntry, overlap *overlap) {
	if len(c.costs[kind]) == 0 && overlap.sameGame {
		c.costs[kind] = make(map[Coalition]CachedCost, len(entries))
	}
	costs := c.costs[kind]
	for _, entry := range entries {
		set, valid := overlap.translate(entry.set)
		if !valid || len(costs) >= maxCachedCosts {
			continue
		}
		if _, held := costs[set]; !held {
			costs[set] = entry.known
		}
	}
}

type blockEntry struct {
	set   Coalition
	known CachedCost
}

type unpackedBlock struct {
	ids     []uint64
	legs    []tsp.Cost
	entries [costKinds][]blockEntry
}

// leg is the stored cost from one node to another.
func (b *unpackedBlock) leg(from, to int) tsp.Cost { return b.legs[from*(len(b.ids)+1)+to] }

func appendLegs(data []byte, m *tsp.Matrix) []byte {
	data = slices.Grow(data, 4*m.Len()*m.Len())
	for i := range m.Len() {
		for _, leg := range m.Row(i) {
			data = binary.LittleEndian.AppendUint32(data, uint32(leg))
		}
	}
	return data
}

func appendEntry(block []byte, stops int, e blockEntry) []byte {
	for first := 0; first < stops; first += 8 {
		block = append(block, byte(e.set[first>>6]>>(first&63)))
	}
	block = binary.LittleEndian.AppendUint32(block, uint32(e.known.Cost))
	workAndProven := uint64(e.known.Work) << 1
	if e.known.Proven {
		workAndProven |= 1
	}
	return binary.AppendUvarint(block, workAndProven)
}

// unpackBlock returns an empty block for one of another version.
func unpackBlock(block []byte) (unpackedBlock, error) {
	const versionAt = len(blockHeader) - 1
	end := len(block) - crc32.Size
	if end < len(blockHeader) || !bytes.HasPrefix(block, []byte(blockHeader[:versionAt])) {
		return unpackedBlock{}, errDamagedBlock
	}
	if crc32.ChecksumIEEE(block[:end]) != binary.LittleEndian.Uint32(block[end:]) {
		return unpackedBlock{}, errDamagedBlock
	}
	if block[versionAt] != blockHeader[versionAt] {
		return unpackedBlock{}, nil
	}
	r := blockReader{rest: block[len(blockHeader):end]}
	return r.contents()
}

// blockReader reads a block's fields. Past the end they are zero, and damaged is set.
type blockReader struct {
	rest    []byte
	damaged bool
}

func (r *blockReader) contents() (b unpackedBlock, err error) {
	n := int(r.fixed(1))
	if n > MaxStops {
		return b, errDamagedBlock
	}
	b.ids = make([]uint64, n)
	b.legs = make([]tsp.Cost, (n+1)*(n+1))
	for i := range b.ids {
		b.ids[i] = r.fixed(8)
	}
	for i := range b.legs {
		b.legs[i] = tsp.Cost(r.fixed(4))
	}
	for kind := range b.entries {
		count := r.fixed(4)
		if count > min(maxCachedCosts, uint64(len(r.rest))) {
			return b, errDamagedBlock
		}
		b.entries[kind] = make([]blockEntry, count)
		for i := range b.entries[kind] {
			b.entries[kind][i] = r.entry(n)
		}
	}
	if r.damaged || len(r.rest) > 0 {
		return b, errDamagedBlock
	}
	return b, nil
}

// fixed reads an integer of so many bytes.
func (r *blockReader) fixed(size int) (value uint64) {
	if size > len(r.rest) {
		r.damaged = true
		return 0
	}
	for i, b := range r.rest[:size] {
		value |= uint64(b) << (8 * i)
	}
	r.rest = r.rest[size:]
	return value
}

func (r *blockReader) entry(stops int) (e blockEntry) {
	for first := 0; first < stops; first += 64 {
		width := min(stops-first, 64)
		word := r.fixed((width + 7) / 8)
		if word>>width != 0 {
			r.damaged = true // It has a member that is not one of the stops.
		}
		e.set[first>>6] = word
	}
	cost := tsp.Cost(r.fixed(4))
	workAndProven, size := binary.Uvarint(r.rest)
	if size <= 0 || cost < 0 {
		r.damaged = true
		return e
	}
	r.rest = r.rest[size:]
	e.known = CachedCost{
		Cost:   cost,
		Work:   uint32(workAndProven >> 1),
		Proven: workAndProven&1 != 0,
		loaded: true,
	}
	return e
}
