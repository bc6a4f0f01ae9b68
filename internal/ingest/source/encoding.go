package source

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"fairmile/internal/ingest/value"
)

// byteOrderMarks has UTF-32 first, because its mark begins with UTF-16's.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)},
	{"\xFE\xFF", utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)},
}

// encodingNamed looks a name up among those of the web and of IANA. It is nil for an unknown one.
func encodingNamed(name string) encoding.Encoding {
	windows := map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "latin-1": "latin1"}
	if alias, ok := windows[strings.ToLower(name)]; ok {
		name = alias
	}
	for _, lookUp := range []func(string) (encoding.Encoding, error){htmlindex.Get, ianaindex.IANA.Encoding} {
		if found, err := lookUp(name); err == nil && found != encoding.Replacement {
			return found
		}
	}
	return nil
}

// decode turns a file into UTF-8, and names the code page if it had to assume
// one. Unicode can be recognised, so it wins over the named encoding: one option
// then serves a legacy stop list and its UTF-8 matrix.
func decode(data []byte, named string) (text, assumed string) {
	for _, bom := range byteOrderMarks {
		if rest, ok := bytes.CutPrefix(data, []byte(bom.mark)); ok {
			return decodeAs(bom.encoding, rest), ""
		}
	}
	if order, ok := unmarkedUTF16(data); ok {
		return decodeAs(utf16.UTF16(order, utf16.IgnoreBOM), data), ""
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	switch {
	case utf8.Valid(data):
		return string(data), ""
	case named != "":
		return decodeAs(encodingNamed(named), data), ""
	case mostlyUTF8(data):
		return repairUTF8(data), "UTF-8 with some windows-1252"
	case looksTurkish(data):
		return decodeAs(charmap.Windows1254, data), "windows-1254"
	}
	return decodeAs(charmap.Windows1252, data), "windows-1252"
}

// decodeAs leaves U+FFFD for what it can't decode, which is refused in any cell that is used.
func decodeAs(e encoding.Encoding, data []byte) string {
	text, err := e.NewDecoder().Bytes(data)
	if err != nil {
		return strings.ToValidUTF8(string(data), "\uFFFD")
	}
	return string(text)
}

// unmarkedUTF16 recognises UTF-16 by the zero half of its digits and separators.
func unmarkedUTF16(data []byte) (utf16.Endianness, bool) {
	sample := data[:min(len(data), 1024)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	if zeros[0] > zeros[1] {
		return utf16.BigEndian, zeros[0]-zeros[1] > len(sample)/4
	}
	return utf16.LittleEndian, zeros[1]-zeros[0] > len(sample)/4
}

// mostlyUTF8 recognises UTF-8 into which some legacy text was pasted.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance >= 0
}

func repairUTF8(data []byte) string {
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// looksTurkish tells windows-1254 from 1252. Where the first has ĞİŞğış, the second
// has letters of Icelandic, which is never written without acute accents.
func looksTurkish(data []byte) bool {
	hasAny := func(set string) bool {
		return slices.ContainsFunc(data, func(b byte) bool { return b >= utf8.RuneSelf && strings.IndexByte(set, b) >= 0 })
	}
	return hasAny("\xD0\xDD\xDE\xF0\xFD\xFE") && !hasAny("\xC1\xC9\xCD\xD3\xDA\xE1\xE9\xED\xF3\xFA")
}

// looksGarbled recognises another code page read as a Western one: Cyrillic, Greek
// and Chinese become runs of accents ("Ìîñêâà"), and Polish gains symbols ("£ódŸ").
func looksGarbled(s string) bool {
	run := 0
	for _, r := range s {
		if r < utf8.RuneSelf {
			run = 0
			continue
		}
		_, western := charmap.Windows1252.EncodeRune(r)
		if western {
			run++
		}
		if run > 3 || unicode.IsControl(r) || strings.ContainsRune("\uFFFD£¤¥¦¨¬¯±³¶¸¹¼¾¿×÷ƒ†‡ˆ‰˜Ÿ", r) {
			return true
		}
	}
	return false
}

// CheckText reports whether a text is fit to store. Where the code page was
// assumed, it shows the user the first word that depends on it.
func (d *Document) CheckText(at Spot, maxBytes int) bool {
	const assumption = "the file is not UTF-8, and was read as %s; if %q is misspelt, name the code page with --encoding"
	if d.Assumed != "" && !value.IsPlainASCII(at.Value) {
		if looksGarbled(at.Value) {
			d.Problem(at, "%q is garbled, because the file is not UTF-8; name its code page with --encoding, "+
				"such as windows-1250 (Central Europe), windows-1251 (Cyrillic), gbk or shift_jis", value.Clip(at.Value))
			return false
		}
		d.NoticeOnce(at, assumption, d.Assumed, value.Clip(at.Value))
	}
	if fault := value.TextFault(at.Value, maxBytes); fault != "" {
		d.Problem(at, "%q %s", value.Clip(at.Value), fault)
		return false
	}
	return true
}
