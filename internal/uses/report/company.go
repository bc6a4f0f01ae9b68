package report

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

// Company is the one whose name and logo head the reports. Either may be empty.
type Company struct {
	Name string `json:"name,omitempty"`
	// LogoFile is read whenever a report is written, so a new logo needs no restart, and a bad one stops nothing else.
	LogoFile string `json:"-"`
}

// OnLetterhead returns a stored report under today's name and logo. A stored report holds no logo.
func (rep Reporter) OnLetterhead(r Report) Report {
	r.Company = rep.Company
	return r
}

// CheckLogo fails if a report couldn't be written with the logo.
func (c Company) CheckLogo() error {
	_, err := c.letterhead()
	return err
}

func (c Company) letterhead() (doc.Letterhead, error) {
	if c.LogoFile == "" {
		return doc.Letterhead{Company: c.Name}, nil
	}
	logo, err := readLogo(c.LogoFile)
	if err != nil {
		what := model.Wording{
			Commands: "company_logo: " + c.LogoFile + " can't be used",
			Pages:    "ask an admin to replace your company's logo, which can't be used",
		}
		return doc.Letterhead{}, model.Errorf(model.ErrConflict, "%s: %v", what, err)
	}
	return doc.Letterhead{Company: c.Name, Logo: logo}, nil
}

// readLogo's errors leave the path to the caller, since a page doesn't show it.
func readLogo(path string) (*doc.Logo, error) {
	content, err := readAtMost(path, doc.MaxLogoBytes+1)
	if ofPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = ofPath.Err
	}
	if err != nil {
		return nil, err
	}
	return doc.ParseLogo(content)
}

func readAtMost(path string, size int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(io.LimitReader(file, size))
	return content, errors.Join(err, file.Close())
}
