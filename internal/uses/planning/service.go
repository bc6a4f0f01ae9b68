package planning

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

const (
	// MaxWaitingEffort is the most that a client may ask for while it waits for the answer.
	MaxWaitingEffort = 1
	// MaxTaskEffort is the most that a task may ask for. A worker takes one task at a time, so others wait behind it.
	MaxTaskEffort = 10
)

// ValidateForTask is [Options.Validate] with the bound on a task's effort. command names the one that has no such bound.
func (o Options) ValidateForTask(command model.Wording) error {
	if effort := o.EffortOrDefault(); effort > MaxTaskEffort {
		return model.Errorf(model.ErrInvalid, "the effort is %v, and the server allows at most %d; %s", effort, MaxTaskEffort, model.Wording{
			Commands: "for a longer search, use: " + command.Commands,
			Pages:    "choose a shorter search",
		})
	}
	return o.Validate()
}

// Service plans files for the server's clients, with the stored rate cards and the road server's stored answers.
type Service struct {
	Planner Planner
	Store   *store.Store
}

// PlanFile is [Planner.PlanFile] with what is stored.
func (s Service) PlanFile(ctx context.Context, req FileRequest) (Plan, error) {
	if err := s.Store.Principal().May(model.Compute); err != nil {
		return Plan{}, err
	}
	cards, err := s.Store.CardsInForce(ctx)
	if err != nil {
		return Plan{}, err
	}
	s.Planner.Rates = cards
	s.Planner.ratesAreForKm = true
	s.Planner.Known = s.Store
	return s.Planner.PlanFile(ctx, req)
}

// WhileWaiting is [Service.PlanFile] on one thread, for a request's turn.
func (s Service) WhileWaiting(ctx context.Context, req FileRequest) (Plan, error) {
	if effort := req.EffortOrDefault(); effort > MaxWaitingEffort {
		return Plan{}, model.Errorf(model.ErrInvalid,
			"the effort is %v, and a request that waits may have at most %d; for more, start a task with POST /api/v1/plans", effort, MaxWaitingEffort)
	}
	s.Planner.Threads = 1
	return s.PlanFile(ctx, req)
}
