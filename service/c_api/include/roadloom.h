/* Roadloom's C API. Link with -lroadloom. docs/library.md explains it.
 *
 * Units are SI. World axes: x east, y north, z up; headings in rad, anticlockwise from +x. Texts are UTF-8.
 * Any thread may call any function. Frames and queries never wait for a step: they see the last whole one.
 * A text that a function hands out holds until the same thread calls another function that does.
 * Only the structs with a `size` ever grow. An enum may gain values at its end, so expect some that you do not know.
 */
#ifndef ROADLOOM_H
#define ROADLOOM_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ROADLOOM_API __attribute__((visibility("default")))

/* An error is negative, and roadloom_last_error() names its cause. */
typedef enum roadloom_status {
    ROADLOOM_OK = 0,
    ROADLOOM_PAUSED = 1,      /* no step or press was made, as an edit has paused the drive */
    ROADLOOM_ENDED = 2,       /* no step or press was made, as the drive has ended */
    ROADLOOM_BAD_INPUT = -1,  /* nothing has changed */
    ROADLOOM_BAD_HANDLE = -2, /* it is closed, or was never opened */
    ROADLOOM_FAILED = -3      /* such as for a full disk, or a lack of memory */
} roadloom_status;

/* Such as "1.0.0". */
ROADLOOM_API const char* roadloom_version(void);
/* Of this thread's last error. */
ROADLOOM_API const char* roadloom_last_error(void);

/* ---- A drive ---- */

/* An id is never used twice, and 0 is none. */
typedef struct roadloom_drive {
    uint64_t id;
} roadloom_drive;

/* Start from ROADLOOM_DEFAULT_OPTIONS. Later versions add fields at the end, and go by `size`. */
typedef struct roadloom_options {
    size_t size;
    double rate;          /* steps per s, from 10 to 2000 */
    uint64_t participant; /* picks a Latin square's row */
    int has_seed;         /* else the scenario's holds */
    uint64_t seed;
    double visibility;          /* m; 0 for the scenario's */
    int64_t vehicles;           /* to keep in the layout; -1 for the scenario's density */
    unsigned threads;           /* for traffic and meshes; 0 to suit the machine */
    const char* record;         /* a study database to add the run to, or NULL */
    const char* set;            /* first values of variables as JSON, such as {"level": 2, "group": "old"}, or NULL */
    const char* participant_id; /* such as "P07", in place of `participant`, or NULL */
    const char* attributes;     /* of the participant as JSON, such as {"age": 24}, or NULL */
    int resume;                 /* go on with that participant's last run in `record`, at the next trial */
    int attended;               /* pages wait for a press also while the automatic driver drives */
} roadloom_options;

#define ROADLOOM_DEFAULT_OPTIONS                                                                                       \
    { sizeof(roadloom_options), 60, 1, 0, 0, 0, -1, 0, NULL, NULL, NULL, NULL, 0, 0 }

/* Lays out the start of a scenario, an OpenDRIVE map or a study's latest revision. `options` may be NULL. */
ROADLOOM_API roadloom_status roadloom_open(const char* file, const roadloom_options* options, roadloom_drive* drive);
/* Ends the drive and its recording. The handle is closed also where that fails. */
ROADLOOM_API roadloom_status roadloom_close(roadloom_drive drive);

typedef struct roadloom_point {
    double x, y, z;
} roadloom_point;

typedef struct roadloom_controls {
    double steering_wheel;  /* rad, left positive; the road wheels turn a fifteenth of it */
    double throttle, brake; /* 0 to 1 */
    int reverse;
} roadloom_controls;

typedef struct roadloom_pose {
    roadloom_point position; /* on the ground, under the middle of the car */
    double heading;
    double pitch, roll; /* nose up and left side up positive */
    double speed;       /* negative in reverse */
} roadloom_pose;

/* From the next step on, Roadloom's own car follows the controls. NULL hands it to the automatic driver, as at first.
 */
ROADLOOM_API roadloom_status roadloom_set_controls(roadloom_drive drive, const roadloom_controls* controls);
/* The next steps put the car there, up to 50 m from where it is. A z, pitch or roll that is NAN comes from the ground.
 * `controls` are only recorded and measured, and may be NULL. */
ROADLOOM_API roadloom_status roadloom_set_pose(roadloom_drive drive, const roadloom_pose* pose,
                                               const roadloom_controls* controls);
/* Moves on by 1 / rate s. */
ROADLOOM_API roadloom_status roadloom_step(roadloom_drive drive);

/* Carries out an edit, given as JSON, between two steps: whole or not at all. `answer` may be NULL. */
ROADLOOM_API roadloom_status roadloom_edit(roadloom_drive drive, const char* edit, const char** answer);
/* What has happened since the last call, as JSON Lines: the last 10,000 events at most. */
ROADLOOM_API roadloom_status roadloom_take_events(roadloom_drive drive, const char** events);
/* As GET /api/v1/state gives it, with the variables and the names of node and road. */
ROADLOOM_API roadloom_status roadloom_read_state(roadloom_drive drive, const char** state);

/* ---- The frame ---- */

/* A place on a road. Piece 0 is none. */
typedef struct roadloom_place {
    uint64_t piece;
    uint32_t road;  /* among the piece's roads; a course has only road 0 */
    int32_t lane;   /* negative on the right; 0 off the lanes */
    double s, t, h; /* along the reference line, to its left, and above the surface */
} roadloom_place;

typedef enum roadloom_vehicle_kind {
    ROADLOOM_HATCHBACK,
    ROADLOOM_SALOON,
    ROADLOOM_ESTATE,
    ROADLOOM_VAN,
    ROADLOOM_TRUCK,
    ROADLOOM_BUS, /* only actors are of this kind and those that follow */
    ROADLOOM_MOTORCYCLE,
    ROADLOOM_BICYCLE,
    ROADLOOM_OBJECT
} roadloom_vehicle_kind;

typedef struct roadloom_vehicle {
    uint32_t id; /* never used twice in a drive */
    roadloom_vehicle_kind kind;
    roadloom_pose pose;
    double length, width, height;
    int indicator; /* 1 left, -1 right */
    int brakes;
} roadloom_vehicle;

typedef enum roadloom_headlights {
    ROADLOOM_HEADLIGHTS_AUTO, /* on from dusk, and in dense fog */
    ROADLOOM_HEADLIGHTS_ON,
    ROADLOOM_HEADLIGHTS_OFF
} roadloom_headlights;

/* Set `size` to sizeof(roadloom_frame) before reading. Later versions add fields at the end. */
typedef struct roadloom_frame {
    size_t size;
    roadloom_status status; /* ROADLOOM_OK, ROADLOOM_PAUSED or ROADLOOM_ENDED */
    uint64_t step;
    double time;
    uint64_t hash; /* of every step so far */
    roadloom_pose driver;
    roadloom_controls controls;
    double odometer;
    roadloom_place place;
    double lane_offset; /* to the left of the lane's centre */
    uint32_t ahead;     /* the id of the vehicle ahead, or 0 */
    double ahead_gap;   /* from bumper to bumper */
    double visibility;
    double time_of_day; /* s after midnight */
    double fog;         /* the distance at which 5 % of contrast is left; infinite where there is none */
    roadloom_headlights headlights;
    const char* message;  /* for the driver to read; empty where there is none */
    size_t vehicle_count; /* in view and just beyond, also where fewer fit into the array */
    size_t figure_count;  /* of people and animals on the ground, likewise */
    size_t bird_count;
    int held;      /* a page is due: a model that gives poses must brake, and stand until this is 0 again */
    int indicator; /* the driver's own: 1 left, -1 right */
} roadloom_frame;

/* Also fills `vehicles`, by id, with up to `capacity` of the same step. */
ROADLOOM_API roadloom_status roadloom_read_frame(roadloom_drive drive, roadloom_frame* frame,
                                                 roadloom_vehicle* vehicles, size_t capacity);

typedef enum roadloom_figure_kind {
    ROADLOOM_PERSON,
    ROADLOOM_DEER,
    ROADLOOM_COW,
    ROADLOOM_SHEEP,
    ROADLOOM_CROW,
    ROADLOOM_STARLING,
    ROADLOOM_GULL,
    ROADLOOM_CHILD /* only an actor is */
} roadloom_figure_kind;

/* A person, an animal or a bird. */
typedef struct roadloom_figure {
    uint32_t id; /* never used twice in a drive, but a vehicle may have the same */
    roadloom_figure_kind kind;
    roadloom_point position; /* on the ground under its middle, or a bird's middle */
    double heading, speed;
    double travel;                /* how far it has walked, which sets the phase of its gait */
    double length, width, height; /* usual for its kind; a bird's width is its span */
} roadloom_figure;

/* The same, and also fills `figures` with up to `figure_capacity` of that step, by id: first the `figure_count` on the
 * ground, and after them the `bird_count` birds. */
ROADLOOM_API roadloom_status roadloom_read_frame_with_figures(roadloom_drive drive, roadloom_frame* frame,
                                                              roadloom_vehicle* vehicles, size_t capacity,
                                                              roadloom_figure* figures, size_t figure_capacity);

/* ---- Stimuli, responses and streams. Times are in s of the drive, and may lie between steps. ---- */

/* It counts in the first step whose time is not before its own, or else in the next. A `time` of NAN is the last
 * step's. `value` is for the button "answer", and else NAN. `stimulus` is the id of the page or the search that it is
 * meant for, or 0 for whichever is there. */
ROADLOOM_API roadloom_status roadloom_press(roadloom_drive drive, const char* button, double time, double value,
                                            uint32_t stimulus);
/* What the participant is to see and to hear at the last step, beside the world, as JSON. */
ROADLOOM_API roadloom_status roadloom_read_presentation(roadloom_drive drive, const char** presentation);
/* A sound or a picture, by the path that the presentation gives. The bytes hold as long as a text does. */
ROADLOOM_API roadloom_status roadloom_read_file(roadloom_drive drive, const char* path, const char** bytes,
                                                size_t* size);
/* Records that a `device` ("sound", "screen" or "second") has presented a stimulus `latency` s after its onset. */
ROADLOOM_API roadloom_status roadloom_report_onset(roadloom_drive drive, uint32_t stimulus, const char* device,
                                                   double latency);
/* For one of the scenario's streams: `count` times, and for each a row of `channels` values. For the next step. */
ROADLOOM_API roadloom_status roadloom_add_samples(roadloom_drive drive, const char* stream, const double* times,
                                                  size_t count, const double* values, size_t channels);
/* Likewise, for a stream of markers. */
ROADLOOM_API roadloom_status roadloom_add_text_sample(roadloom_drive drive, const char* stream, double time,
                                                      const char* text);

/* ---- Queries. Each reads `count` questions and writes `count` answers, all of one step. ---- */

typedef enum roadloom_surface {
    ROADLOOM_ASPHALT,
    ROADLOOM_PAVEMENT,
    ROADLOOM_GRASS,
    ROADLOOM_FIELD,
    ROADLOOM_FOREST
} roadloom_surface;

typedef struct roadloom_ground {
    double z;
    roadloom_point normal;
    roadloom_surface surface;
} roadloom_ground;

/* A point's z picks between a bridge and what lies below; NAN takes the terrain. */
ROADLOOM_API roadloom_status roadloom_query_ground(roadloom_drive drive, const roadloom_point* points, size_t count,
                                                   roadloom_ground* answers);
/* The nearest road, with z as above. The piece is 0 where there is none near. */
ROADLOOM_API roadloom_status roadloom_query_locate(roadloom_drive drive, const roadloom_point* points, size_t count,
                                                   roadloom_place* answers);

typedef struct roadloom_road_point {
    int exists;
    roadloom_point position;   /* on the surface */
    double heading, curvature; /* of the reference line */
} roadloom_road_point;

/* Reads piece, road, s and t. */
ROADLOOM_API roadloom_status roadloom_query_point(roadloom_drive drive, const roadloom_place* places, size_t count,
                                                  roadloom_road_point* answers);

typedef struct roadloom_lane {
    int exists;
    int is_driving; /* and not a verge, a pavement or the like */
    int runs_with_s;
    double t_centre, width;
    double speed_limit; /* infinite where there is none */
} roadloom_lane;

/* Reads piece, road, s and lane. */
ROADLOOM_API roadloom_status roadloom_query_lane(roadloom_drive drive, const roadloom_place* places, size_t count,
                                                 roadloom_lane* answers);

/* Between a road's name, as `roadloom query` has it, and its piece and number. Of a node's pieces, it finds the
 * nearest to the driver along the roads, or piece 0 where none is laid. */
ROADLOOM_API roadloom_status roadloom_find_road(roadloom_drive drive, const char* name, roadloom_place* place);
ROADLOOM_API roadloom_status roadloom_name_road(roadloom_drive drive, const roadloom_place* place, const char** name);

/* ---- Meshes for another renderer ---- */

typedef struct roadloom_vertex {
    float position[3]; /* from the mesh's origin */
    float normal[3];
    float uv[2];       /* in the mesh's texture, if it has one */
    uint8_t colour[3]; /* sRGB, where it has none */
    uint8_t layer;     /* of surfaces in one plane, the higher layer is the one to see */
} roadloom_vertex;

typedef enum roadloom_mesh_kind {
    ROADLOOM_ROAD,
    ROADLOOM_TERRAIN,
    ROADLOOM_BUILDINGS,
    ROADLOOM_PLANTS,
    ROADLOOM_SIGN,
    ROADLOOM_MODEL /* it has no triangles: `name` is its file */
} roadloom_mesh_kind;

typedef struct roadloom_mesh {
    uint64_t id; /* never used twice in a drive */
    roadloom_mesh_kind kind;
    const char* name; /* of a sign or a model; else empty */
    roadloom_point origin;
    double heading; /* of a model; else 0 */
    const roadloom_vertex* vertices;
    size_t vertex_count;
    const uint32_t* indices; /* three for each triangle, anticlockwise from the front */
    size_t index_count;
    const uint8_t* texture; /* of terrain: square, three bytes of sRGB a texel, from v = 0 on; else NULL */
    size_t texture_side;
} roadloom_mesh;

typedef struct roadloom_signal {
    roadloom_point position; /* of the amber lamp; red lies 0.3 m above it, and green as far below */
    double heading;          /* of the traffic that it is for */
    int red, amber, green;
} roadloom_signal;

typedef struct roadloom_mesh_changes {
    const roadloom_mesh* added;
    size_t added_count;
    const uint64_t* removed;
    size_t removed_count;
    const roadloom_signal* signals; /* all of them, as they shine now */
    size_t signal_count;
} roadloom_mesh_changes;

/* What has changed in the view since the last call; at first, all of it. It takes a while and delays no step, so it
 * suits a thread of its own. All that it points to holds until the next call for this drive, or its closing. */
ROADLOOM_API roadloom_status roadloom_take_mesh_changes(roadloom_drive drive, roadloom_mesh_changes* changes);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
