package model

import (
	"database/sql/driver"
	"fmt"
	"time"
)

// Value stores a Date as a SQL date, and the zero Date as NULL.
func (d Date) Value() (driver.Value, error) {
	if d.IsZero() {
		return nil, nil
	}
	return d.Time(), nil
}

// Scan reads what Value stores.
func (d *Date) Scan(src any) error {
	switch src := src.(type) {
	case nil:
		*d = Date{}
	case time.Time:
		*d = DateOf(src)
	default:
		return fmt.Errorf("a %T is not a date", src)
	}
	return nil
}

// Value stores a Week as text, and the zero Week as NULL.
func (w Week) Value() (driver.Value, error) {
	if w.IsZero() {
		return nil, nil
	}
	return w.String(), nil
}

// Scan reads what Value stores.
func (w *Week) Scan(src any) (err error) {
	switch src := src.(type) {
	case nil:
		*w = Week{}
	case string:
		*w, err = ParseWeek(src)
	default:
		err = fmt.Errorf("a %T is not a week", src)
	}
	return err
}
