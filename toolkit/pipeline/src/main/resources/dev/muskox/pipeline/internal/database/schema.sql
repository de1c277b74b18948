-- Format 1 of a pipeline's database. Times are milliseconds since 1970. An idx of -1 stands for the whole run.
CREATE TABLE IF NOT EXISTS runs (
  id INTEGER PRIMARY KEY, hash TEXT NOT NULL UNIQUE, configuration TEXT NOT NULL, folder TEXT NOT NULL,
  total INTEGER NOT NULL, created INTEGER NOT NULL, started INTEGER NOT NULL, elapsed_ns INTEGER NOT NULL DEFAULT 0);

-- state names an accumulator's file in the run's folder. It includes exactly the completed indices.
CREATE TABLE IF NOT EXISTS stages (
  run INTEGER, position INTEGER, name TEXT NOT NULL, state TEXT, PRIMARY KEY (run, position)) WITHOUT ROWID;

-- An index has completed if its error is NULL.
CREATE TABLE IF NOT EXISTS results (
  run INTEGER, idx INTEGER, error TEXT, attempts INTEGER NOT NULL, worker TEXT NOT NULL,
  nanos INTEGER, peak_bytes INTEGER, gpu_bytes INTEGER, PRIMARY KEY (run, idx)) WITHOUT ROWID;

CREATE TABLE IF NOT EXISTS stage_costs (
  run INTEGER, idx INTEGER, stage INTEGER, nanos INTEGER NOT NULL, allocated_bytes INTEGER NOT NULL,
  PRIMARY KEY (run, idx, stage)) WITHOUT ROWID;

-- The last stage's files are outputs, and the others' artifacts.
CREATE TABLE IF NOT EXISTS files (
  run INTEGER, idx INTEGER, seq INTEGER, stage INTEGER NOT NULL, path TEXT NOT NULL,
  PRIMARY KEY (run, idx, seq)) WITHOUT ROWID;

CREATE INDEX IF NOT EXISTS files_by_path ON files (run, path);

-- Parts of completed indices that the sink has yet to publish.
CREATE TABLE IF NOT EXISTS parts (
  run INTEGER, idx INTEGER, seq INTEGER, name TEXT NOT NULL, PRIMARY KEY (run, idx, seq)) WITHOUT ROWID;

CREATE TABLE IF NOT EXISTS claims (
  run INTEGER, what TEXT, idx INTEGER NOT NULL, PRIMARY KEY (run, what)) WITHOUT ROWID;

CREATE TABLE IF NOT EXISTS workers (
  run INTEGER, invocation TEXT, id TEXT, pid INTEGER NOT NULL, host TEXT NOT NULL, started INTEGER NOT NULL,
  heartbeat INTEGER NOT NULL, idx INTEGER NOT NULL, finished INTEGER NOT NULL,
  PRIMARY KEY (run, invocation, id)) WITHOUT ROWID;

-- level is the severity of a System.Logger.Level.
CREATE TABLE IF NOT EXISTS logs (
  id INTEGER PRIMARY KEY AUTOINCREMENT, run INTEGER NOT NULL, time INTEGER NOT NULL, level INTEGER NOT NULL,
  stage TEXT NOT NULL, worker TEXT NOT NULL, idx INTEGER NOT NULL, message TEXT NOT NULL);
