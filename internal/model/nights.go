package model

// OnShift moves a window by a day, if only then does it fall in some working hours.
// A night shift's list gives 01:00-03:00 under the date on which the shift begins.
func (w Window) OnShift(hours Window) Window {
	worksOn := hours.Closing && w.Opens+Day <= hours.Closes
	beginsAtNight := !hours.Closing && w.LastNamedTime()+Day/2 < hours.Opens
	morning := Between(0, w.Closes-Day)
	crossesMidnight := w.Opens < Day && morning.Closes > 0
	switch {
	case w.LastNamedTime() < hours.Opens && (worksOn || beginsAtNight):
		return w.NextDay()
	case crossesMidnight && hours.Closing && hours.Closes < w.Opens && hours.Opens <= morning.Closes:
		return morning
	}
	return w
}

// LastNamedTime is when a window closes, or if it never does, when it opens.
func (w Window) LastNamedTime() Clock {
	if w.Closing {
		return w.Closes
	}
	return w.Opens
}

// NextDay moves a window's ends. One that has no beginning keeps none.
func (w Window) NextDay() Window {
	if w.Opens > 0 {
		w.Opens += Day
	}
	if w.Closing {
		w.Closes += Day
	}
	return w
}
