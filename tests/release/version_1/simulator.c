/* Calls every function of version 1 on scenario.yaml, and checks each field whose value does not hang on the traffic.
 *
 *     simulator SCENARIO STUDY.db
 */
#include <roadloom.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define OK(call) EXPECT((call) == ROADLOOM_OK)
#define NEAR(value, wanted) EXPECT(fabs((value) - (wanted)) < 1e-6)

enum { room = 2000 };

static void expect(int holds, const char* text, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\nthe last error: %s\n", line, text, roadloom_last_error());
        exit(1);
    }
}

static roadloom_drive open_drive(const char* scenario, const char* study) {
    roadloom_options options = ROADLOOM_DEFAULT_OPTIONS;
    roadloom_drive drive;
    options.rate = 50;
    options.participant = 3;
    options.has_seed = 1;
    options.seed = 5;
    options.visibility = 300;
    options.vehicles = 30;
    options.threads = 1;
    options.record = study;
    options.set = "{\"level\": 2}";
    EXPECT(roadloom_open("absent.yaml", NULL, &drive) == ROADLOOM_BAD_INPUT);
    EXPECT(strstr(roadloom_last_error(), "absent.yaml") != NULL);
    OK(roadloom_open(scenario, &options, &drive));
    return drive;
}

static void check_frame(roadloom_drive drive) {
    const roadloom_pose pose = {{50, -1.125, NAN}, 0.1, 0.02, 0.03, 12};
    const roadloom_controls controls = {0.2, 0.3, 0.4, 1};
    struct {
        roadloom_frame frame;
        uint64_t fence; /* a later, larger frame must stop short of it */
    } held = {{.size = sizeof(roadloom_frame)}, 12345};
    const roadloom_frame* frame = &held.frame;
    OK(roadloom_edit(drive, "{\"say\": \"Hello\"}", NULL));
    OK(roadloom_set_pose(drive, &pose, &controls));
    OK(roadloom_step(drive));
    OK(roadloom_read_frame(drive, &held.frame, NULL, 0));
    EXPECT(held.fence == 12345 && frame->status == ROADLOOM_OK && frame->step == 1 && frame->hash != 0);
    NEAR(frame->time, 0.02);
    NEAR(frame->driver.position.x, 50);
    NEAR(frame->driver.position.y, -1.125);
    NEAR(frame->driver.heading, 0.1);
    NEAR(frame->driver.pitch, 0.02);
    NEAR(frame->driver.roll, 0.03);
    NEAR(frame->driver.speed, 12);
    NEAR(frame->controls.steering_wheel, 0.2);
    NEAR(frame->controls.throttle, 0.3);
    NEAR(frame->controls.brake, 0.4);
    EXPECT(frame->controls.reverse && frame->place.piece == 1 && frame->place.road == 0 && frame->place.lane == -1);
    NEAR(frame->odometer, hypot(10, 0.5));
    NEAR(frame->place.s, 50);
    NEAR(frame->place.t, -1.125);
    NEAR(frame->lane_offset, 0.5);
    NEAR(frame->visibility, 300);
    NEAR(frame->time_of_day, 9.5 * 3600);
    NEAR(frame->fog, 2000);
    EXPECT(frame->headlights == ROADLOOM_HEADLIGHTS_ON && strcmp(frame->message, "Hello") == 0);
}

/* Every element is looked at, as one of another size would shift all after the first. */
static void check_bodies(roadloom_drive drive) {
    static roadloom_vehicle vehicles[room];
    static roadloom_figure figures[room];
    roadloom_frame frame = {.size = sizeof frame};
    OK(roadloom_read_frame_with_figures(drive, &frame, vehicles, room, figures, room));
    EXPECT(frame.vehicle_count > 1 && frame.figure_count > 1);
    EXPECT(frame.vehicle_count < room && frame.figure_count + frame.bird_count < room);
    for (const roadloom_vehicle* each = vehicles; each < vehicles + frame.vehicle_count; ++each) {
        EXPECT(each->id > 0 && (each == vehicles || each->id > each[-1].id));
        EXPECT(each->length > 3 && each->length < 20 && each->width > 1.5 && each->width < 3 && each->height > 1);
        EXPECT((each->length > 7) == (each->kind == ROADLOOM_TRUCK) && abs(each->indicator) <= 1);
        EXPECT(hypot(each->pose.position.x - 50, each->pose.position.y) < 600 && each->pose.speed < 60);
    }
    EXPECT(figures[0].kind == ROADLOOM_PERSON && figures[0].height > 1.5 && figures[0].height < 2);
    for (size_t index = 1; index < frame.figure_count + frame.bird_count; ++index) {
        EXPECT(figures[index].id > figures[index - 1].id && figures[index].length > 0 && figures[index].speed < 60);
        EXPECT((figures[index].height < 0.5) == (index >= frame.figure_count));
    }
}

static void check_queries(roadloom_drive drive) {
    const roadloom_point points[2] = {{80, -1, NAN}, {90, 4, NAN}};
    roadloom_ground ground[2];
    roadloom_place places[2];
    roadloom_road_point on_road[2];
    roadloom_lane lanes[2];
    const char* name;
    OK(roadloom_query_ground(drive, points, 2, ground));
    EXPECT(ground[0].surface == ROADLOOM_ASPHALT && ground[1].surface == ROADLOOM_PAVEMENT);
    NEAR(ground[0].z, 0);
    NEAR(ground[1].normal.z, 1);
    OK(roadloom_query_locate(drive, points, 2, places));
    EXPECT(places[0].lane == -1 && places[1].lane == 2 && places[1].piece == 1);
    NEAR(places[1].s, 90);
    OK(roadloom_query_point(drive, places, 2, on_road));
    EXPECT(on_road[1].exists && on_road[1].heading == 0 && on_road[1].curvature == 0);
    NEAR(on_road[1].position.y, 4);
    OK(roadloom_query_lane(drive, places, 2, lanes));
    EXPECT(lanes[0].is_driving && lanes[0].runs_with_s && lanes[1].exists && !lanes[1].is_driving);
    NEAR(lanes[0].t_centre, -1.625);
    NEAR(lanes[0].speed_limit, 50 / 3.6);
    NEAR(lanes[1].width, 2.5);
    OK(roadloom_find_road(drive, "street", places));
    OK(roadloom_name_road(drive, places, &name));
    EXPECT(places[0].piece == 1 && strcmp(name, "street") == 0);
}

static void check_meshes(roadloom_drive drive) {
    roadloom_mesh_changes changes;
    int roads = 0, tiles = 0, sheds = 0;
    OK(roadloom_take_mesh_changes(drive, &changes));
    EXPECT(changes.removed_count == 0 && changes.signal_count == 0);
    for (const roadloom_mesh* mesh = changes.added; mesh < changes.added + changes.added_count; ++mesh) {
        roads += mesh->kind == ROADLOOM_ROAD && mesh->index_count > 0 && mesh->texture == NULL;
        tiles += mesh->kind == ROADLOOM_TERRAIN && mesh->texture != NULL && mesh->texture_side > 0;
        sheds += mesh->kind == ROADLOOM_MODEL && strstr(mesh->name, "shed.obj") && fabs(mesh->origin.x - 150) < 1e-6;
        for (size_t index = 0; index < mesh->index_count; ++index) {
            EXPECT(mesh->indices[index] < mesh->vertex_count);
            const float* normal = mesh->vertices[mesh->indices[index]].normal;
            EXPECT(mesh->kind != ROADLOOM_TERRAIN || fabs(hypot(hypot(normal[0], normal[1]), normal[2]) - 1) < 0.01);
        }
    }
    EXPECT(roads > 0 && tiles > 0 && sheds > 0);
}

static void check_texts(roadloom_drive drive) {
    const roadloom_controls braking = {0, 0, 1, 0};
    const char* text;
    OK(roadloom_set_controls(drive, &braking));
    OK(roadloom_step(drive));
    OK(roadloom_read_state(drive, &text));
    EXPECT(strstr(text, "\"brake\":1") && strstr(text, "\"level\":2"));
    OK(roadloom_set_controls(drive, NULL));
    OK(roadloom_step(drive));
    OK(roadloom_edit(drive, "{\"pause\": true}", &text));
    EXPECT(strstr(text, "\"from_piece\"") && roadloom_step(drive) == ROADLOOM_PAUSED);
    OK(roadloom_take_events(drive, &text));
    EXPECT(strstr(text, "\"event\":\"enter\"") && strstr(text, "\"event\":\"pause\""));
}

int main(int argc, char** argv) {
    EXPECT(argc == 3 && atoi(roadloom_version()) >= 1);
    const roadloom_drive drive = open_drive(argv[1], argv[2]);
    check_frame(drive);
    check_bodies(drive);
    check_queries(drive);
    check_meshes(drive);
    check_texts(drive);
    OK(roadloom_close(drive));
    EXPECT(roadloom_step(drive) == ROADLOOM_BAD_HANDLE);
    return 0;
}
