package model

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"math"

	"github.com/shopspring/decimal"
)

// Digest is the SHA-256 of a thing's content. It begins with the name of its scheme, such as "route" or "run 2".
// Digests are stored, so what goes into a scheme must never change. To cover more, add a scheme with a new name.
type Digest [sha256.Size]byte

func (d Digest) String() string { return hex.EncodeToString(d[:]) }

// DigestOf reads a stored digest. One of the wrong length matches nothing.
func DigestOf(stored []byte) (d Digest) {
	if len(stored) == len(d) {
		copy(d[:], stored)
	}
	return d
}

// Is reports whether a stored digest is d.
func (d Digest) Is(stored []byte) bool { return d == DigestOf(stored) }

// Hasher builds a Digest from fields. Texts carry their length, so that no two
// lists of fields run together into the same bytes.
type Hasher struct {
	hash hash.Hash
	buf  [8]byte
}

// NewHasher starts a digest by the named scheme.
func NewHasher(scheme string) *Hasher { return (&Hasher{hash: sha256.New()}).Text(scheme) }

// Int adds integers.
func (h *Hasher) Int(values ...int64) *Hasher {
	for _, v := range values {
		h.hash.Write(binary.BigEndian.AppendUint64(h.buf[:0], uint64(v)))
	}
	return h
}

// Text adds strings.
func (h *Hasher) Text(values ...string) *Hasher {
	for _, v := range values {
		h.Int(int64(len(v))).hash.Write([]byte(v))
	}
	return h
}

// Digest adds another digest.
func (h *Hasher) Digest(d Digest) *Hasher {
	h.hash.Write(d[:])
	return h
}

// Sum returns the digest.
func (h *Hasher) Sum() Digest { return Digest(h.hash.Sum(nil)) }

// Float adds floats.
func (h *Hasher) Float(values ...float64) *Hasher {
	for _, v := range values {
		switch {
		case math.IsNaN(v): // has many bit patterns
			h.Int(-1)
		case v == 0: // has two
			h.Int(0)
		default:
			h.Int(int64(math.Float64bits(v)))
		}
	}
	return h
}

// Flag adds a boolean.
func (h *Hasher) Flag(set bool) *Hasher {
	if set {
		return h.Int(1)
	}
	return h.Int(0)
}

// optional adds decimals by value, so that 480.00 is 480.
func (h *Hasher) optional(values ...decimal.NullDecimal) *Hasher {
	for _, v := range values {
		h.Flag(v.Valid)
		if v.Valid {
			h.Text(v.Decimal.String())
		}
	}
	return h
}

func (h *Hasher) place(l Location) *Hasher {
	return h.Text(l.ID, string(l.Position.Frame)).Float(l.Position.X, l.Position.Y)
}

// Components adds a cost, component by component.
func (h *Hasher) Components(c Components) *Hasher {
	return h.Int(int64(c.Travel), int64(c.Detour), int64(c.Vehicle), int64(c.Service), int64(c.Adjustment))
}

// Digest covers everything about the route but the file that it came from, and what was noted about that file: its warnings and units.
func (r Route) Digest() Digest {
	h := NewHasher("route").Text(r.Date.String(), r.ID, r.Vehicle).optional(r.Cost)
	h.Text(string(r.Distances.Kind), r.Distances.Router).Int(r.Distances.Matrix)
	h.place(r.Start).Flag(r.End != nil)
	if r.End != nil {
		h.place(*r.End)
	}
	h.Int(int64(len(r.Stops)))
	for _, s := range r.Stops {
		h.place(s.Location).Text(s.Name, s.Customer, s.ServiceMinutes.String(), s.Fees.String()).optional(s.Quantity, s.Revenue)
	}
	for _, i := range r.Path {
		h.Int(int64(i))
	}
	for _, own := range r.OwnLegs {
		h.Text("leg", own.From, own.To).Float(own.Km, own.Leg().Minutes)
	}
	if r.SpeedFactor != 0 {
		h.Text("speed factor").Float(r.SpeedFactor)
	}
	// Goods add nothing to a route without any, so the digests from before they were read still hold.
	for i, s := range r.Stops {
		if s.Goods.Valid {
			h.Text("goods").Int(int64(i)).Text(s.Goods.Decimal.String())
		}
	}
	// Nor do windows, sizes or the mark of a plan.
	for i, s := range r.Stops {
		if s.Window.Opens != 0 {
			h.Text("opens").Int(int64(i)).Float(float64(s.Window.Opens))
		}
		if s.Window.Closing {
			h.Text("closes").Int(int64(i)).Float(float64(s.Window.Closes))
		}
		for _, size := range s.Sizes {
			h.Text("size").Int(int64(i)).Text(size.Dimension, size.Amount.String())
		}
	}
	if r.Planned {
		h.Text("planned")
	}
	return h.Sum()
}

// Digest covers the matrix's locations and legs, in no order but their own.
func (m *Matrix) Digest() Digest {
	h := NewHasher("matrix")
	for _, from := range m.Locations() {
		h.Text(from).Int(int64(len(m.rows[m.index[from]])))
		for to, leg := range m.From(from) {
			h.Text(to).Float(leg.Km, leg.Minutes)
		}
	}
	return h.Sum()
}

// Digest covers the card's currency and rates, and not where they apply.
func (c RateCard) Digest() Digest {
	return NewHasher("rate card").Text(c.Currency.Code).Int(int64(c.Currency.Decimals)).
		Text(c.PerKm.String(), c.PerHour.String(), c.PerRoute.String(), c.PerStop.String()).
		optional(c.CO2ePerKm).Sum()
}

// Digest covers every setting.
func (s Settings) Digest() Digest {
	return NewHasher("settings").Text(string(s.Method)).
		Int(int64(s.Seed), int64(s.Samples), int64(s.ProxySamples), int64(s.ExactLimit)).
		Float(s.Tolerance, s.BlendWeight, s.Circuity, s.SpeedKmh).Sum()
}

// Digest covers the split's figures, and not its notes.
func (s Split) Digest() Digest {
	h := NewHasher("split").Text(string(s.Method)).Flag(s.Estimate).Flag(s.Proven).
		Float(s.Reached, s.DrivenKm, s.OptimalKm).Int(int64(len(s.Order))).Text(s.Order...).Components(s.Cost)
	for _, a := range s.Allocations {
		h.Float(a.Share, a.ShareLow, a.ShareHigh).Components(a.Components).Int(int64(a.Low), int64(a.High))
	}
	return h.Sum()
}

// LegsDigest covers the length and duration of every leg that a trip through the route's stops could drive.
func (r Route) LegsDigest(legs Legs) Digest {
	h := NewHasher("legs")
	lastStop := len(r.Stops)
	for from := 0; from <= lastStop; from++ {
		for to := 1; to <= lastStop; to++ {
			if from != to {
				h.Float(legs[from][to].Km, legs[from][to].Minutes)
			}
		}
		if from > 0 && r.End != nil {
			toEnd := legs[from][lastStop+1]
			h.Float(toEnd.Km, toEnd.Minutes)
		}
	}
	return h.Sum()
}
