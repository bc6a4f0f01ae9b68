package web

import (
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/jobs"
	"fairmile/internal/store"
)

// unfinishedTask is a task that is still to end, as the page lists it.
type unfinishedTask struct {
	store.Task
	Title, URL, Standing, Asked string
	CanCancel                   bool
}

// tasksPage lists the unfinished tasks, the oldest first, and then those that have ended.
// It doesn't refresh itself, since a button that moves could cancel the wrong task.
func (s *site) tasksPage(r *request) (response, error) {
	page, err := r.uses.Tasks.List(r.Context(), store.TaskQuery{}, store.Paging{})
	if err != nil {
		return response{}, err
	}
	var unfinished []unfinishedTask
	var ended []store.Task
	for _, task := range page.Items {
		if !task.Running() {
			ended = append(ended, task)
			continue
		}
		unfinished = append(unfinished, unfinishedTask{
			Task:      task,
			Title:     taskTitle(task),
			URL:       taskURL(task),
			Standing:  taskStanding(task),
			Asked:     s.localTime(task.CreatedAt),
			CanCancel: r.uses.Tasks.CanCancel(task),
		})
	}
	slices.Reverse(unfinished)
	return s.render(r, "tasks", "Tasks", struct {
		Unfinished []unfinishedTask
		Ended      table
	}{unfinished, s.endedTaskTable(r, ended)})
}

func (s *site) endedTaskTable(r *request, tasks []store.Task) table {
	return newTable(r, "tasks", "Ended in the last week", tasks, func(task store.Task) row {
		outcome := text("Finished")
		switch task.Status {
		case "failed":
			outcome = alertProse("Failed: " + withoutFlags(task.PageFailure))
		case "cancelled":
			outcome = text("Cancelled")
			if task.CancelledBy != "" {
				outcome = prose("Cancelled by " + actorName(task.CancelledBy))
			}
		}
		return row{
			{"Task", linked(taskTitle(task), taskURL(task))},
			{"Owner", text(task.Owner)},
			{"Asked for", text(s.localTime(task.CreatedAt))},
			{"Outcome", outcome},
		}
	})
}

// taskTitle reads as "Report: Acme, 2026-W51". A task from an earlier release has only its number.
func taskTitle(task store.Task) string {
	if task.About == "" {
		return fmt.Sprint(labelOf(task.Kind), " ", task.ID)
	}
	return labelOf(strings.ReplaceAll(task.Kind, "-", " ")) + ": " + task.About
}

// taskURL is the page of a task's progress and result. A plan that was asked of the API has none.
func taskURL(task store.Task) string {
	if task.Kind == jobs.Plan.Name {
		return ""
	}
	return fmt.Sprintf("/%ss/%d", task.Kind, task.ID)
}

// taskStanding says how far an unfinished task has come.
func taskStanding(task store.Task) string {
	switch {
	case task.Stage == store.TaskWaiting:
		return "Waiting for its turn."
	case task.Stage == store.TaskPaused:
		return "Paused while a week is being computed."
	case task.Total == 0:
		return "Getting started."
	case task.Kind == jobs.Plan.Name, task.Kind == jobs.Replan.Name, task.Kind == jobs.DraftPlan.Name, task.Kind == jobs.PlannedImport.Name:
		return fmt.Sprintf("Planning the routes: %d%% done.", 100*task.Done/task.Total)
	}
	return fmt.Sprintf("%s of %s done.", count(task.Done), count(task.Total))
}

func cancelTask(r *request) (response, error) {
	id := r.integer("id")
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	if _, err := r.uses.Tasks.Cancel(r.Context(), id); err != nil {
		return response{}, err
	}
	return redirect("/tasks")
}
