package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/store"
)

type tasksCmd struct {
	List   tasksListCmd   `cmd:"" default:"withargs" help:"List the tasks that were asked of the server, newest first."`
	Cancel tasksCancelCmd `cmd:"" help:"Cancel a task that hasn't ended, whoever owns it."`
}

type tasksListCmd struct {
	Owner  string `placeholder:"NAME" help:"Only those started with a token of this name."`
	Status string `enum:",running,finished,failed,cancelled" default:"" placeholder:"running|finished|failed|cancelled" help:"Only those with this status."`
}

func (c *tasksListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	page, err := uses.Tasks.List(ctx, store.TaskQuery{Owner: c.Owner, Status: c.Status}, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

type tasksCancelCmd struct {
	ID int64 `arg:"" help:"The task's id."`
}

func (c *tasksCancelCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	task, err := uses.Tasks.Cancel(ctx, c.ID)
	if err != nil {
		return err
	}
	if task.Status != "cancelled" {
		con.infof("Task %d had already %s, so there was nothing to cancel.", task.ID, task.Status)
	}
	return printItem(con, task)
}
