package store

import (
	"context"
	"net"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"fairmile/internal/model"
)

const (
	// minConnections leaves room for readers beside the workers and the queue's own.
	minConnections = 12
	connectTimeout = 10 * time.Second
	// silence is how long a connection may go unanswered before it counts as cut.
	silence = 30 * time.Second
)

// sessionSettings has the server notice a cut as soon as we do. And compiling a
// query takes Postgres longer than any of ours takes to run.
const sessionSettings = `
	SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3; SET jit = off`

// Open connects to the database at url. Call Migrate before anything else.
func Open(ctx context.Context, url string) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// pgx's message quotes the URL, and can't always find the password in a broken one.
		return nil, model.Errorf(model.ErrInvalid, "the database URL is malformed; write it as postgres://user:password@host:5432/database")
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = max(config.MaxConns, minConnections)
	}
	conn := config.ConnConfig
	if conn.ConnectTimeout == 0 {
		conn.ConnectTimeout = connectTimeout
	}
	if conn.RuntimeParams["application_name"] == "" {
		conn.RuntimeParams["application_name"] = "fairmile"
	}
	conn.DialFunc = (&net.Dialer{
		Timeout: conn.ConnectTimeout, Control: limitRetransmission,
		KeepAliveConfig: net.KeepAliveConfig{Enable: true, Idle: silence / 2, Interval: silence / 6, Count: 3},
	}).DialContext
	config.PingTimeout = conn.ConnectTimeout
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, sessionSettings)
		return err
	}

	pooled, err := behindPooler(ctx, conn)
	if err != nil {
		return nil, translate(err)
	}
	if pooled && !strings.Contains(url, "default_query_exec_mode") {
		conn.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe // which names no prepared statement
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	return &Store{pool: pool, db: pool, pooled: pooled}, nil
}

// behindPooler recognises PgBouncer and its like, which greet a client with a made-up process id.
func behindPooler(ctx context.Context, config *pgx.ConnConfig) (bool, error) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return false, err
	}
	defer conn.Close(ctx)
	var pid uint32
	err = conn.QueryRow(ctx, `SELECT pg_backend_pid()`, pgx.QueryExecModeSimpleProtocol).Scan(&pid)
	return pid != conn.PgConn().PID(), err
}

// Pooled reports whether a pooler stands before the database, so that nothing may rely on a session.
func (s *Store) Pooled() bool { return s.pooled }
