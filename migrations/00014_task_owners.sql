-- Tasks get an owner, whose unfinished ones are counted and take turns with other owners'.

-- +goose Up

ALTER TABLE tasks
    ADD owner        text,                          -- the token's name, without the id that created_by adds to it
    ADD about        text NOT NULL DEFAULT '',
    ADD job_id       bigint,                        -- null while it waits behind its owner's earlier tasks
    ADD paused       boolean NOT NULL DEFAULT false,
    ADD page_failure text NOT NULL DEFAULT '',      -- failure, as the pages word it
    ADD cancelled_by text NOT NULL DEFAULT '';

UPDATE tasks SET owner = regexp_replace(created_by, '^token:(.*)#[0-9]+$', '\1');
ALTER TABLE tasks ALTER owner SET NOT NULL;

UPDATE tasks SET job_id = job.id FROM river_job job WHERE job.kind = 'task' AND job.args ->> 'id' = tasks.id::text;

CREATE INDEX ON tasks (owner, id) WHERE status = 'running';
