#include "instantiation/lanes/queries.hpp"
#include "records/formats/json_reading.hpp"
#include "service/python/binding.hpp"
#include "service/session/embedding.hpp"
#include "service/session/requests.hpp"

#include <fmt/format.h>
#include <nanobind/ndarray.h>

#include <climits>

namespace roadloom::python {
namespace {

template <std::ptrdiff_t Columns>
using Table = nb::ndarray<double, nb::shape<-1, Columns>, nb::c_contig, nb::device::cpu>;

template <typename... Shape>
using GivenArray = nb::ndarray<const double, Shape..., nb::c_contig, nb::device::cpu>;

RunOptions with_attendance(RunOptions options, bool is_attended) {
    options.is_attended = is_attended;
    return options;
}

/// Its answers go into arrays that the caller has filled with NaN.
class ScriptedDrive {
public:
    Session session;

    ScriptedDrive(const Compiled& scenario, const std::string& inputs,
                  const std::optional<std::filesystem::path>& record, bool is_attended, bool resumes)
        : session(scenario.network, {.run = with_attendance(options_from(inputs), is_attended),
                                     .driver = "python",
                                     .record = record.value_or(""),
                                     .keeps_coming_choices = true,
                                     .resumes = resumes}) {
        session.start();
    }

    /// Controls are four numbers, and a pose seven.
    std::size_t step(std::size_t count, const std::vector<double>& hands, const std::vector<double>& pose) {
        DriverInput input;
        if (!hands.empty())
            input.controls = {hands.at(0), hands.at(1), hands.at(2), hands.at(3) != 0};
        if (!pose.empty())
            input.pose = {{pose.at(0), pose.at(1), pose.at(2)}, pose.at(3), pose.at(4), pose.at(5), pose.at(6)};
        std::size_t done = 0;
        while (done < count && session.step(input))
            ++done;
        return done;
    }

    std::vector<std::string> take_events() {
        std::vector<std::string> events;
        for (const auto& [id, json] : session.log().after(last_event_)) {
            events.push_back(*json);
            last_event_ = id;
        }
        return events;
    }

    void press(const std::string& button, std::optional<double> time, std::optional<double> value,
               StimulusId stimulus) {
        embedding::press(session, {button, time.value_or(NAN), value, stimulus});
    }

    void add_samples(const std::string& stream, const GivenArray<nb::ndim<1>>& times,
                     const GivenArray<nb::ndim<2>>& values) {
        if (values.shape(0) != times.size())
            throw InputError(fmt::format("there are {} times and {} rows of values", times.size(), values.shape(0)));
        embedding::add_samples(session, stream, {times.data(), times.size()}, {values.data(), values.size()});
    }

    nb::bytes file(const std::string& path) const {
        const auto bytes = embedding::media_file(*session.published(), path);
        return nb::bytes(bytes->data(), bytes->size());
    }

    void ground(const Table<3>& points, const Table<5>& answers) {
        for_points(points, answers, [](Ground& ground, Vec2 point, std::optional<double> z, double* row) {
            const GroundSample sample = ground_at(ground, point, z);
            std::ranges::copy(std::array{sample.z, sample.normal.x, sample.normal.y, sample.normal.z,
                                         static_cast<double>(sample.cover.surface)},
                              row);
        });
    }

    void locate(const Table<3>& points, const Table<6>& answers) {
        for_points(points, answers, [](Ground& ground, Vec2 point, std::optional<double> z, double* row) {
            if (const auto found = ground.nearest_road(point, z)) {
                const auto& [piece, road, s, t, h] = found->position;
                std::ranges::copy(std::array{static_cast<double>(piece), static_cast<double>(road), s, t, h,
                                             static_cast<double>(found->lane)},
                                  row);
            }
        });
    }

    void point(const std::string& name, std::optional<PieceId> piece, const Table<2>& places,
               const Table<5>& answers) const {
        for_places(name, piece, places, answers, [](const RoadCut& cut, double t, double* row) {
            if (const auto found = cut.point(t)) {
                const auto [place, heading, curvature] = *found;
                std::ranges::copy(std::array{place.x, place.y, place.z, heading, curvature}, row);
            }
        });
    }

    void lane(const std::string& name, std::optional<PieceId> piece, const Table<2>& places,
              const Table<5>& answers) const {
        for_places(name, piece, places, answers, [](const RoadCut& cut, double id, double* row) {
            if (const auto found = std::abs(id) <= INT_MAX ? cut.lane(static_cast<int>(id)) : std::nullopt)
                std::ranges::copy(std::array{found->t_centre, found->width, found->speed_limit,
                                             found->lane->type == LaneType::driving ? 1.0 : 0.0,
                                             found->runs_with_s ? 1.0 : 0.0},
                                  row);
        });
    }

    std::string name_road(PieceId piece, std::size_t road) const {
        return road_name(session.published()->frame->world, piece, road);
    }

private:
    void for_points(const Table<3>& points, const auto& answers, const auto& ask) {
        Ground& ground = ground_.of(*session.published());
        for (std::size_t row = 0; row < std::min(points.shape(0), answers.shape(0)); ++row)
            if (const double z = points(row, 2); may_be_asked({points(row, 0), points(row, 1)}))
                ask(ground, {points(row, 0), points(row, 1)}, std::isfinite(z) ? std::optional(z) : std::nullopt,
                    &answers(row, 0));
    }

    void for_places(const std::string& name, std::optional<PieceId> piece, const Table<2>& places, const auto& answers,
                    const auto& ask) const {
        const std::shared_ptr<const PublishedState> published = session.published();
        const RoadNames names(*published->network, published->frame->world, published->frame->driver_road);
        const std::optional<LaidRoad> road = names.find(name, piece);
        if (!road)
            throw InputError(names.why_missing(name).value_or("that road is not laid now"));
        for (std::size_t row = 0; row < std::min(places.shape(0), answers.shape(0)); ++row)
            if (const auto cut = RoadCut::of(road, places(row, 0), published->frame->signs))
                ask(*cut, places(row, 1), &answers(row, 0));
    }

    PublishedGround ground_;
    std::uint64_t last_event_ = 0;
};

} // namespace

void bind_drives(nb::module_& module) {
    nb::class_<ScriptedDrive>(module, "Drive")
        .def(nb::init<const Compiled&, const std::string&, const std::optional<std::filesystem::path>&, bool, bool>(),
             nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
        .def("step", &ScriptedDrive::step, WithoutLock())
        .def(
            "stop", [](ScriptedDrive& self) { self.session.stop(); }, WithoutLock())
        .def("edit",
             [](ScriptedDrive& self, const std::string& edit) {
                 return to_text(apply_edit(self.session, parse_json(edit), std::nullopt));
             })
        .def("state", [](const ScriptedDrive& self) { return to_text(state_of(self.session)); })
        .def("choices", [](const ScriptedDrive& self) { return to_text(choices_of(*self.session.published())); })
        .def("vehicles",
             [](const ScriptedDrive& self) { return to_text(json_list(self.session.published()->frame->vehicles)); })
        .def("figures", [](const ScriptedDrive& self) { return to_text(figures_of(*self.session.published()->frame)); })
        .def("birds", [](const ScriptedDrive& self) { return to_text(birds_of(*self.session.published()->frame)); })
        .def("actors", [](const ScriptedDrive& self) { return to_text(actors_of(*self.session.published()->frame)); })
        .def("obstacles",
             [](const ScriptedDrive& self) { return to_text(obstacles_of(*self.session.published()->frame)); })
        .def("signals", [](const ScriptedDrive& self) { return to_text(signals_of(*self.session.published()->frame)); })
        .def("take_events", &ScriptedDrive::take_events)
        .def("press", &ScriptedDrive::press, nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg())
        .def("presentation",
             [](const ScriptedDrive& self) {
                 return to_text(embedding::presentation_of(*self.session.published()->frame));
             })
        .def("file", &ScriptedDrive::file)
        .def("report_onset",
             [](ScriptedDrive& self, StimulusId stimulus, const std::string& device, double latency) {
                 embedding::report_onset(self.session, {stimulus, device, latency});
             })
        .def("add_samples", &ScriptedDrive::add_samples)
        .def("add_text_sample",
             [](ScriptedDrive& self, const std::string& stream, double time, const std::string& text) {
                 embedding::add_text_sample(self.session, stream, time, text);
             })
        .def("ground", &ScriptedDrive::ground)
        .def("locate", &ScriptedDrive::locate)
        .def("name_road", &ScriptedDrive::name_road)
        .def("point", &ScriptedDrive::point, nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
        .def("lane", &ScriptedDrive::lane, nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
}

} // namespace roadloom::python
