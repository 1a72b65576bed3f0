#include "records/store/schema.hpp"

#include "records/store/runs.hpp"

#include <fmt/format.h>

#include <array>

namespace roadloom {
namespace {

// The comments are stored with the tables, where `.schema` shows them.
constexpr std::string_view version_1 = R"sql(
CREATE TABLE files (
    id      INTEGER PRIMARY KEY,
    digest  INTEGER NOT NULL,       -- only to find equal contents
    content BLOB NOT NULL
);
CREATE INDEX files_by_digest ON files (digest);

CREATE TABLE revisions (
    id      INTEGER PRIMARY KEY,
    created TEXT NOT NULL,          -- UTC
    name    TEXT NOT NULL,
    path    TEXT NOT NULL,          -- where the scenario lay
    file    INTEGER NOT NULL REFERENCES files, -- its exact bytes
    source  TEXT                    -- its text; null for an OpenDRIVE file
);
CREATE TABLE revision_files (
    revision INTEGER NOT NULL REFERENCES revisions,
    path     TEXT NOT NULL,         -- relative for what is built in
    file     INTEGER NOT NULL REFERENCES files,
    PRIMARY KEY (revision, path)
) WITHOUT ROWID;
CREATE TABLE nodes (
    revision INTEGER NOT NULL REFERENCES revisions,
    name     TEXT NOT NULL,
    kind     TEXT NOT NULL,         -- course, area or map
    length   REAL,                  -- m, of a course
    PRIMARY KEY (revision, name)
) WITHOUT ROWID;
CREATE TABLE ports (
    revision INTEGER NOT NULL REFERENCES revisions,
    node     TEXT NOT NULL,
    name     TEXT NOT NULL,
    choose   TEXT NOT NULL,
    PRIMARY KEY (revision, node, name)
) WITHOUT ROWID;
CREATE TABLE connections (
    revision  INTEGER NOT NULL REFERENCES revisions,
    node      TEXT NOT NULL,
    port      TEXT NOT NULL,
    rank      INTEGER NOT NULL,     -- among the port's alternatives, from 1
    to_node   TEXT NOT NULL,
    to_port   TEXT NOT NULL,
    condition TEXT,
    weight    REAL NOT NULL,
    implied   INTEGER NOT NULL,     -- 1 for the way back along another port's entry
    PRIMARY KEY (revision, node, port, rank)
) WITHOUT ROWID;

CREATE TABLE runs (
    id          INTEGER PRIMARY KEY,
    revision    INTEGER NOT NULL REFERENCES revisions, -- at the start
    participant INTEGER NOT NULL,
    seed        INTEGER NOT NULL,   -- both in two's complement
    driver      TEXT NOT NULL,
    rate        REAL NOT NULL,      -- steps per s
    visibility  REAL NOT NULL,      -- m
    inputs      TEXT NOT NULL,      -- JSON: the other options
    build       TEXT NOT NULL,
    started     TEXT NOT NULL,      -- UTC
    ended       TEXT,               -- why; null while it goes on, or after a crash
    steps       INTEGER NOT NULL DEFAULT 0,
    seconds     REAL NOT NULL DEFAULT 0,
    distance    REAL NOT NULL DEFAULT 0, -- m
    hash        TEXT                -- at the end
);
CREATE TABLE samples (
    run            INTEGER NOT NULL REFERENCES runs,
    step           INTEGER NOT NULL,
    time           REAL NOT NULL,   -- s of the simulation
    wall_time      REAL NOT NULL,   -- s since 1970, UTC
    x              REAL NOT NULL,   -- m
    y              REAL NOT NULL,
    z              REAL NOT NULL,
    heading        REAL NOT NULL,   -- rad
    pitch          REAL NOT NULL,
    roll           REAL NOT NULL,
    speed          REAL NOT NULL,   -- m/s
    odometer       REAL NOT NULL,   -- m
    steering_wheel REAL NOT NULL,   -- rad
    throttle       REAL NOT NULL,   -- 0 to 1
    brake          REAL NOT NULL,
    reverse        INTEGER NOT NULL,
    piece          INTEGER NOT NULL,
    road           INTEGER NOT NULL, -- among the piece's roads, from 0
    s              REAL NOT NULL,   -- m
    t              REAL NOT NULL,
    lane           INTEGER,         -- null off the lanes
    lane_offset    REAL NOT NULL,   -- m to the left of the lane's centre
    by_road        INTEGER NOT NULL, -- on that road, or within 20 m of it
    ahead          INTEGER,         -- the vehicle's id
    ahead_gap      REAL,            -- m from bumper to bumper
    ahead_length   REAL,
    ahead_speed    REAL,
    input          INTEGER NOT NULL, -- 0 automatic, 1 controls, 2 a pose: + 4 with z, + 8 with pitch, + 16 with roll
    hash           INTEGER NOT NULL,
    PRIMARY KEY (run, step)
) WITHOUT ROWID;
CREATE TABLE variables (
    run   INTEGER NOT NULL REFERENCES runs,
    step  INTEGER NOT NULL,         -- from which it has this value
    name  TEXT NOT NULL,
    value REAL,
    PRIMARY KEY (run, step, name)
) WITHOUT ROWID;
CREATE TABLE events (
    id   INTEGER PRIMARY KEY,
    run  INTEGER NOT NULL REFERENCES runs,
    step INTEGER NOT NULL,
    time REAL NOT NULL,
    kind TEXT NOT NULL,
    data TEXT NOT NULL              -- JSON, as in an events file
);
CREATE INDEX events_by_run ON events (run);
CREATE TABLE edits (
    id       INTEGER PRIMARY KEY,
    run      INTEGER NOT NULL REFERENCES runs,
    step     INTEGER NOT NULL,      -- that it follows
    revision INTEGER REFERENCES revisions, -- that it brings
    data     TEXT NOT NULL          -- JSON: the rest of it
);
CREATE INDEX edits_by_run ON edits (run);

CREATE TABLE pieces (
    run      INTEGER NOT NULL REFERENCES runs,
    id       INTEGER NOT NULL,
    revision INTEGER NOT NULL REFERENCES revisions,
    node     TEXT NOT NULL,
    shape    TEXT NOT NULL,         -- JSON: place, key, ends, and a random line
    PRIMARY KEY (run, id)
);
CREATE TABLE layouts (
    id     INTEGER PRIMARY KEY,
    run    INTEGER NOT NULL REFERENCES runs,
    step   INTEGER NOT NULL,
    change TEXT NOT NULL            -- JSON: since the run's row before
);
CREATE INDEX layouts_by_run ON layouts (run);
CREATE TABLE scenes (
    run  INTEGER NOT NULL REFERENCES runs,
    step INTEGER NOT NULL,          -- of the first
    data BLOB NOT NULL,             -- a second of vehicles, weather and messages; CBOR in Zstandard
    PRIMARY KEY (run, step)
);
CREATE TABLE crowds (
    run   INTEGER NOT NULL REFERENCES runs,
    layer INTEGER NOT NULL,         -- 0 pedestrians, 1 staged figures, 2 herds, 3 birds
    step  INTEGER NOT NULL,         -- from which it is needed
    data  BLOB NOT NULL,            -- some seconds of their tracks; Zstandard in CBOR
    PRIMARY KEY (run, layer, step)
);

CREATE VIEW choices AS
    SELECT run, step, time, json_extract(data, '$.piece') AS piece, json_extract(data, '$.port') AS port,
           json_extract(data, '$.to') AS taken, json_extract(data, '$.reason') AS reason
    FROM events WHERE kind = 'choice';
CREATE VIEW driving AS
    SELECT runs.participant, pieces.node, samples.*
    FROM samples JOIN runs ON runs.id = samples.run
                 JOIN pieces ON pieces.run = samples.run AND pieces.id = samples.piece;
)sql";

// SQLite keeps a comment only where it stands before the column's last word.
constexpr std::string_view version_2 = R"sql(
ALTER TABLE samples ADD COLUMN ttc /* s to a collision; null where none is coming, and in runs of version 1 */ REAL;
)sql";

constexpr std::string_view version_3 = R"sql(
CREATE TABLE presses (              -- as they were given; an automatic driver's are only among the events
    id       INTEGER PRIMARY KEY,
    run      INTEGER NOT NULL REFERENCES runs,
    step     INTEGER NOT NULL,      -- that took it
    time     REAL NOT NULL,         -- s of the simulation, finer than a step
    button   TEXT NOT NULL,
    value    REAL,
    stimulus INTEGER NOT NULL       -- that it was meant for, or 0
);
CREATE INDEX presses_by_run ON presses (run);
CREATE TABLE stream_samples (
    id     INTEGER PRIMARY KEY,
    run    INTEGER NOT NULL REFERENCES runs,
    step   INTEGER NOT NULL,        -- that took it
    stream TEXT NOT NULL,
    time   REAL NOT NULL,           -- s of the simulation
    data   TEXT NOT NULL,           -- JSON: its channels; null for one that is no finite number
    text   TEXT                     -- of a stream of markers
);
CREATE INDEX stream_samples_by_run ON stream_samples (run);
CREATE TABLE presentations (
    run      INTEGER NOT NULL REFERENCES runs,
    step     INTEGER NOT NULL,      -- from which it holds
    revision INTEGER NOT NULL REFERENCES revisions, -- that has its files
    data     TEXT NOT NULL,         -- JSON: sounds, displays and the page
    PRIMARY KEY (run, step)
);
CREATE TABLE checkpoints (
    run  INTEGER PRIMARY KEY REFERENCES runs,
    step INTEGER NOT NULL,
    data TEXT NOT NULL              -- JSON: the state from which --resume goes on
);
)sql";

// No table changes. Scenes and crowds may hold actors and new kinds, which an older program would misread.
constexpr std::string_view version_4 = "\n";

/// Old rows get null, which readers take for the field's default.
std::string missing_columns_of(Database& study, std::string_view table, auto record) {
    std::string sql;
    for (const Field& field : fields_of(record).stored())
        if (!study.value<int>("SELECT cid FROM pragma_table_info(?) WHERE name = ?", table, field.name))
            sql += fmt::format(R"(ALTER TABLE {} ADD COLUMN "{}" /* [{}] {} */ {};)", table, field.name, field.unit,
                               field.meaning,
                               field.type == FieldType::real   ? "REAL"
                               : field.type == FieldType::text ? "TEXT"
                                                               : "INTEGER");
    return sql;
}

} // namespace

std::span<const std::string_view> schema_steps() {
    static constexpr std::array steps{version_1, version_2, version_3, version_4};
    return steps;
}

std::string missing_columns_sql(Database& study) {
    return missing_columns_of(study, "samples", Sample()) + missing_columns_of(study, "runs", RunRecord());
}

} // namespace roadloom
