/* A simulator in plain C: it steers by the road ahead, asks for the ground under its wheels, edits the drive and takes
 * the meshes that a renderer would draw.
 *
 *     example_drive SCENARIO [STUDY.db]
 */
#include <roadloom.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static roadloom_status check(roadloom_status status) {
    if (status < 0) {
        fprintf(stderr, "%s\n", roadloom_last_error());
        exit(1);
    }
    return status;
}

static roadloom_point beside(const roadloom_pose* car, double forward, double left) {
    const double east = cos(car->heading);
    const double north = sin(car->heading);
    const roadloom_point point = {car->position.x + forward * east - left * north,
                                  car->position.y + forward * north + left * east, car->position.z};
    return point;
}

/* Aims at the middle of its lane, 12 m ahead, and holds 15 m/s. */
static roadloom_controls follow_lane(roadloom_drive drive, const roadloom_frame* frame) {
    const double look_ahead = 12;
    const roadloom_pose* car = &frame->driver;
    const roadloom_point ahead = beside(car, look_ahead, 0);
    roadloom_controls controls = {0, fmax(0, 0.3 * (15 - car->speed)), fmax(0, 0.1 * (car->speed - 16)), 0};

    roadloom_place place;
    roadloom_lane lane;
    roadloom_road_point aim;
    check(roadloom_query_locate(drive, &ahead, 1, &place));
    place.lane = frame->place.lane;
    check(roadloom_query_lane(drive, &place, 1, &lane));
    place.t = lane.t_centre;
    check(roadloom_query_point(drive, &place, 1, &aim));
    if (lane.exists && aim.exists) {
        const double bearing = atan2(aim.position.y - car->position.y, aim.position.x - car->position.x);
        controls.steering_wheel = 15 * atan(2 * 2.7 * sin(bearing - car->heading) / look_ahead);
    }
    return controls;
}

static int wheels_on_asphalt(roadloom_drive drive, const roadloom_pose* car) {
    const roadloom_point wheels[4] = {beside(car, 1.35, 0.78), beside(car, 1.35, -0.78), beside(car, -1.35, 0.78),
                                      beside(car, -1.35, -0.78)};
    roadloom_ground ground[4];
    int count = 0;
    check(roadloom_query_ground(drive, wheels, 4, ground));
    for (int wheel = 0; wheel < 4; ++wheel)
        count += ground[wheel].surface == ROADLOOM_ASPHALT;
    return count;
}

int main(int argc, char** argv) {
    if (argc < 2) {
        fprintf(stderr, "usage: %s SCENARIO [STUDY.db]\n", argv[0]);
        return 2;
    }
    roadloom_options options = ROADLOOM_DEFAULT_OPTIONS;
    options.record = argc > 2 ? argv[2] : NULL;
    roadloom_drive drive;
    check(roadloom_open(argv[1], &options, &drive));

    roadloom_frame frame = {.size = sizeof frame};
    size_t meshes = 0;
    int steps_off_road = 0;
    do {
        check(roadloom_read_frame(drive, &frame, NULL, 0));
        const roadloom_controls controls = follow_lane(drive, &frame);
        check(roadloom_set_controls(drive, &controls));
        steps_off_road += wheels_on_asphalt(drive, &frame.driver) < 4;

        if (frame.step % 300 == 0) {
            roadloom_mesh_changes changes;
            check(roadloom_take_mesh_changes(drive, &changes));
            meshes += changes.added_count - changes.removed_count;
        }
        if (frame.step == 600)
            check(roadloom_edit(drive, "{\"say\": \"Well done\", \"mark\": \"praised\"}", NULL));
    } while (frame.time < 30 && check(roadloom_step(drive)) == ROADLOOM_OK);

    const char* events;
    check(roadloom_take_events(drive, &events));
    printf("%s%.0f m in %.0f s, %d steps off the road, %zu meshes in view\n", events, frame.odometer, frame.time,
           steps_off_road, meshes);
    check(roadloom_close(drive));
    return 0;
}
