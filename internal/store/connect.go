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

// sessionSettings makes the server notice a cut connection as soon as we do. It also turns JIT off,
// because compiling one of our queries takes Postgres longer than running it.
const sessionSettings = `
	SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3; SET jit = off`

// DB is the database. Its own methods are for what no principal asks for: connecting,
// migrating, backing up, monitoring, and finding out who a secret belongs to.
type DB struct {
	pool      *pgxpool.Pool
	pooled    bool
	freshness freshnessMemo
}

// Open connects to the database at url. Call Migrate before anything else.
func Open(ctx context.Context, url string) (*DB, error) {
	config, err := poolConfig(url)
	if err != nil {
		return nil, err
	}
	pool, err := pgxpool.NewWithConfig(ctx, config.Copy())
	if err != nil {
		return nil, err
	}
	pooled, err := behindPooler(ctx, pool)
	if err != nil {
		pool.Close()
		return nil, translate(err)
	}
	if pooled && !strings.Contains(url, "default_query_exec_mode") {
		// A pooler doesn't keep named prepared statements, and this mode uses none.
		pool.Close()
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
		pool, err = pgxpool.NewWithConfig(ctx, config)
	}
	return &DB{pool: pool, pooled: pooled}, err
}

func poolConfig(url string) (*pgxpool.Config, error) {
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

	return config, nil
}

// behindPooler recognises PgBouncer and its like, which greet a client with a made-up process id.
// The connection that it asks on stays in the pool, for the first query.
func behindPooler(ctx context.Context, pool *pgxpool.Pool) (bool, error) {
	conn, err := pool.Acquire(ctx)
	if err != nil {
		return false, err
	}
	defer conn.Release()
	var pid uint32
	err = conn.QueryRow(ctx, `SELECT pg_backend_pid()`, pgx.QueryExecModeSimpleProtocol).Scan(&pid)
	return pid != conn.Conn().PgConn().PID(), err
}

// Pooled reports whether a pooler stands before the database, so that nothing may rely on a session.
func (db *DB) Pooled() bool { return db.pooled }

// Close releases the connections.
func (db *DB) Close() { db.pool.Close() }

// Pool is for the queue, which speaks to the database itself.
func (db *DB) Pool() *pgxpool.Pool { return db.pool }

// service is the store through which the DB's own methods work.
func (db *DB) service() *Store { return db.As(model.Operator("fairmile")) }
