package jobs_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/runs"
)

func TestEachDayGetsOneTickWhenTheClocksChange(t *testing.T) {
	for _, c := range []struct {
		spec, zone, from string
		want             []string
	}{
		{"30 2 * * *", "Europe/Brussels", "2026-03-28", []string{"28 02:30", "29 03:30", "30 02:30"}},
		{"30 2 * * *", "Europe/Brussels", "2026-10-24", []string{"24 02:30", "25 02:30", "26 02:30"}},
		{"30 2 * * *", "America/New_York", "2026-03-07", []string{"07 02:30", "08 03:30", "09 02:30"}},
		{"30 1 * * *", "America/New_York", "2026-10-31", []string{"31 01:30", "01 01:30", "02 01:30"}},
		{"0 2 * * MON", "Pacific/Auckland", "2026-12-15", []string{"21 02:00", "28 02:00", "04 02:00"}},
	} {
		zone := fixture.Must(time.LoadLocation(c.zone))(t)
		schedule := fixture.Must(jobs.ParseSchedule(c.spec, zone))(t)
		at := fixture.Must(time.ParseInLocation(time.DateOnly, c.from, zone))(t)
		var got []string
		for range c.want {
			at = schedule.Next(at)
			got = append(got, at.In(zone).Format("02 15:04"))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%q in %s from %s: got %v, want %v", c.spec, c.zone, c.from, got, c.want)
		}
	}
}

func TestBadSchedulesAreRefused(t *testing.T) {
	for spec, want := range map[string]string{"weekly": "write it like", "0 0 30 2 *": "never due", "TZ=UTC": "timezone setting"} {
		if _, err := jobs.ParseSchedule(spec, time.UTC); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", spec, err)
		}
	}
}

func TestAMissedTickIsMadeUpOnceBySeveralServers(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.SetRates("2026-12-07", "1")
	for _, monday := range []string{"11-30", "12-07", "12-14", "12-21"} {
		w.Import(strings.ReplaceAll(fixture.Paper, "12-14", monday))
	}
	w.Run("2026-W50")
	lastMonth := time.Now().AddDate(0, -1, 0)
	if err := w.Store.SetSchedule(ctx, lastMonth, lastMonth.Add(time.Hour)); err != nil {
		t.Fatal(err)
	}

	for range 3 {
		w.StartWorker(jobs.WorkerConfig{Schedule: fixture.Must(jobs.ParseSchedule("@every 24h", time.UTC))(t)})
	}
	// The first week has no rates, and mustn't hold up the others.
	want := []runs.State{runs.Unpriced, runs.Current, runs.Current, runs.Current}
	fixture.Eventually(t, "the changed weeks are computed", func() bool {
		weeks := fixture.Must(runs.Weeks(ctx, w.Store.Reader, store.Paging{}))(t).Items
		return slices.EqualFunc(weeks, want, func(week runs.Week, state runs.State) bool { return week.State == state })
	})

	all := fixture.Must(w.Store.Runs(ctx, model.Week{}, store.Paging{}))(t).Items
	if ticks := w.Count("river_job WHERE kind = 'tick'"); ticks != 1 || len(all) != 3 || all[0].CreatedBy != "schedule" {
		t.Errorf("%d ticks made these runs: %+v", ticks, all)
	}
	if next := fixture.Must(w.Store.Schedule(ctx))(t).NextDue; time.Until(next) < 23*time.Hour {
		t.Errorf("the next tick is due at %s", next)
	}
}

func TestARestartKeepsAnIntervalsCountAndTakesUpANewSchedule(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	dueAfterRestart := func(spec string) time.Time {
		schedule := fixture.Must(jobs.ParseSchedule(spec, time.UTC))(t)
		stop := w.StartWorker(jobs.WorkerConfig{Schedule: schedule})
		stop()
		return fixture.Must(w.Store.Schedule(ctx))(t).NextDue
	}

	dueAfterRestart("@every 24h")
	w.Exec(`UPDATE schedule SET next_due = next_due - interval '20 hours'`) // which have gone by
	counted := fixture.Must(w.Store.Schedule(ctx))(t).NextDue
	if due := dueAfterRestart("@every 24h"); !due.Equal(counted) {
		t.Errorf("a restart moved the tick from %s to %s", counted, due)
	}
	if due := dueAfterRestart("@every 1h"); !due.Before(counted) {
		t.Errorf("a shorter interval left the tick at %s", due)
	}
	if due := dueAfterRestart("0 2 29 2 *"); due.UTC().Format("01-02 15:04") != "02-29 02:00" {
		t.Errorf("a cron expression left the tick at %s", due)
	}
}
