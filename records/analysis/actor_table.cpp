#include "records/analysis/actor_table.hpp"

#include "instantiation/actor_fields.hpp"
#include "records/analysis/row_context.hpp"
#include "records/packing/scene_packing.hpp"
#include "records/store/study.hpp"

namespace roadloom {
namespace {

TableLine actor_line(const RunTrials* run, std::uint64_t step, const ActorView& actor) {
    const double time = run != nullptr ? static_cast<double>(step) / run->run.options.drive.rate : 0;
    TableLine line;
    add_run_columns(line, run);
    add_trial_columns(line, run != nullptr ? run->trial_at(time) : nullptr);
    add_excluded_column(line, run);
    line.add({"time_s", "s", "The run's time"}, time);
    line.add({"step", "", "The step, as in the samples"}, step);
    line.add({"actor", "", "The scenario's name for the actor"}, actor.name);
    line.add({"id", "", "Its id as a vehicle or a figure", "0 for the driver's car"}, actor.id);
    line.add({"entity", "", "What it is", "", levels_from(entity_names)},
             std::string(entity_names.at(static_cast<std::size_t>(actor.kind))));
    line.add({"x_m", "m", "The x of the middle of its box"}, actor.position.x);
    line.add({"y_m", "m", "The y of the middle of its box"}, actor.position.y);
    line.add({"z_m", "m", "The height of the ground under it"}, actor.position.z);
    line.add({"heading_rad", "rad", "Its heading"}, actor.heading);
    line.add({"speed_mps", "m/s", "Its speed", "negative in reverse"}, actor.speed);
    line.add({"length_m", "m", "The length of its box"}, actor.size.length);
    line.add({"width_m", "m", "The width of its box"}, actor.size.width);
    line.add({"height_m", "m", "The height of its box"}, actor.size.height);
    line.add({"fittings", "", "Its lights, horns and doors that are on", "parted by spaces"},
             text_of_fittings(actor.fittings));
    line.add({"door", "", "How far a door is open", "1 on the left, -1 on the right"}, actor.door);
    return line;
}

/// `order` has the place in a line of each column.
void read_run_actors(Database& study, const RunTrials& run, std::span<const std::size_t> order,
                     const std::function<void(TableRow)>& take) {
    Rows rows = study.query("SELECT data FROM scenes WHERE run = ? ORDER BY step", run.run.id);
    for (std::string bytes; rows.next(bytes);)
        for (const Frame& scene : reading(study, [&] { return unpacked_scenes(bytes); }))
            for (const ActorView& actor : scene.actors) {
                TableLine line = actor_line(&run, scene.step, actor);
                TableRow row;
                row.reserve(order.size());
                for (const std::size_t place : order)
                    row.push_back(std::move(line.entries.at(place).cell));
                take(std::move(row));
            }
}

} // namespace

void read_actor_table(StudyTrials& study, std::span<const RunRecord> runs,
                      const std::function<void(const std::vector<TableColumn>&)>& begin,
                      const std::function<void(TableRow)>& take) {
    TableUnion table;
    table.declare(actor_line(nullptr, 0, {}));
    const std::vector<std::size_t> order = table.order();
    begin(std::move(table).table().columns);
    for (const RunRecord& run : runs)
        read_run_actors(study.study(), study.of(run), order, take);
}

} // namespace roadloom
