#include "scenario/openscenario/distribution.hpp"

#include "base/key.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace roadloom::openscenario {
namespace {

constexpr std::size_t most_distribution_cells = 100'000;
constexpr std::size_t most_cell_values = 3'000'000;
constexpr std::size_t longest_cell_value = 256; // bytes
constexpr std::uint64_t most_draws = 100'000;   // for one value within its range
constexpr double largest_poisson_mean = 500;

/// Twelve digits, so that 3 times 0.1 is 0.3.
std::string text_of_number(double value) {
    return fmt::format("{:.12g}", value == 0 ? 0 : value);
}

std::string cell_value(const Tag& tag) {
    std::string value = tag.text("value");
    if (value.size() > longest_cell_value)
        tag.fail(fmt::format("a value of a distribution may have {} bytes at most", longest_cell_value));
    return value;
}

void check_size(const Tag& tag, double cells, std::size_t names) {
    if (cells > most_distribution_cells || cells * static_cast<double>(names) > most_cell_values)
        tag.fail(fmt::format("the distribution has {:.6g} cells here, and may have {} at most, with {} values in all",
                             cells, most_distribution_cells, most_cell_values));
}

void add_column(const Tag& tag, const std::string& name, CellTable& table) {
    if (std::ranges::count(table.names, name) > 0)
        tag.fail(fmt::format("the parameter {} has a distribution already", in_quotes(name)));
    table.names.push_back(name);
    table.sources.push_back(tag.source());
}

Range limits_of(const Tag& range) {
    const Range limits{range.number("lowerLimit", allowed::any), range.number("upperLimit", allowed::any)};
    if (limits.size() < 0)
        range.fail("the <Range> has its lower limit above its upper");
    return limits;
}

CellTable single_parameter(const Tag& tag) {
    CellTable table;
    add_column(tag, plain_name(tag.raw("parameterName")), table);
    const Tag values = tag.choice({"DistributionSet", "DistributionRange"});
    if (values.name() == "DistributionSet") {
        for (const Tag& element : values.children("Element"))
            table.rows.push_back({cell_value(element)});
        return table;
    }
    const Range limits = limits_of(values["Range"]);
    const double step = values.number("stepWidth", {1e-12, 1e100});
    const double count = std::floor(limits.size() / step + 1e-9) + 1;
    check_size(values, count, 1);
    for (std::size_t index = 0; index < static_cast<std::size_t>(count); ++index) {
        const double value = limits.low + static_cast<double>(index) * step;
        table.rows.push_back({text_of_number(std::abs(value) < step * 1e-9 ? 0 : value)});
    }
    return table;
}

CellTable value_sets(const Tag& tag) {
    CellTable table;
    for (const Tag& set : tag["ValueSetDistribution"].children("ParameterValueSet")) {
        auto& row = table.rows.emplace_back();
        for (const Tag& assignment : set.children("ParameterAssignment")) {
            const std::string name = plain_name(assignment.raw("parameterRef"));
            const auto column = static_cast<std::size_t>(std::ranges::find(table.names, name) - table.names.begin());
            if (column == table.names.size())
                add_column(assignment, name, table);
            check_size(assignment, static_cast<double>(table.rows.size()), table.names.size());
            row.resize(table.names.size());
            row[column] = cell_value(assignment);
        }
    }
    for (auto& row : table.rows)
        row.resize(table.names.size());
    return table;
}

/// Every combination. The last varies fastest.
CellTable deterministic(const Tag& tag) {
    CellTable table{.rows = {{}}};
    for (const Tag& each : tag.children()) {
        const bool is_single = each.name() == "DeterministicSingleParameterDistribution";
        if (!is_single && each.name() != "DeterministicMultiParameterDistribution")
            each.refuse();
        const CellTable added = is_single ? single_parameter(each) : value_sets(each);
        if (added.rows.empty())
            each.fail(fmt::format("<{}> has no values", each.name()));
        for (const std::string& name : added.names)
            add_column(each, name, table);
        check_size(each, static_cast<double>(table.rows.size() * added.rows.size()), table.names.size());
        decltype(table.rows) rows;
        for (const auto& before : table.rows)
            for (const auto& own : added.rows)
                std::ranges::copy(own, std::back_inserter(rows.emplace_back(before)));
        table.rows = std::move(rows);
    }
    return table;
}

const Tag& weighted_choice(const Tag& holder, const std::vector<Tag>& choices, Key key) {
    holder.spend(choices.size());
    double total = 0;
    for (const Tag& choice : choices)
        total += choice.number("weight", {0, 1e100});
    double rest = key.unit() * total;
    for (const Tag& choice : choices) {
        rest -= choice.number("weight", allowed::any);
        if (rest < 0)
            return choice;
    }
    holder.fail(fmt::format("<{}> has nothing with a weight", holder.name()));
}

double poisson_draw(double mean, Key key) {
    double count = 0;
    double chance = std::exp(-mean);
    for (double rest = key.unit() - chance; rest > 0 && chance > 0; rest -= chance)
        chance *= mean / ++count;
    return count;
}

/// It is drawn again until it lies in its range.
double unbounded_draw(const Tag& tag, Key key) {
    const bool is_poisson = tag.name() == "PoissonDistribution";
    const double mean = tag.number("expectedValue", is_poisson ? Range{0, largest_poisson_mean} : allowed::any);
    const double deviation = is_poisson ? 0 : std::sqrt(tag.number("variance", {0, 1e100}));
    const Range limits = tag.child("Range") ? limits_of(tag["Range"]) : allowed::any;
    for (std::uint64_t draw = 0; draw < most_draws; ++draw) {
        tag.spend(1);
        const Key own = key.with(draw);
        const double normal = mean + deviation * std::sqrt(-2 * std::log(1 - own.unit())) *
                                         std::cos(own.with("angle").between(0, 2 * pi));
        const double value = is_poisson                           ? poisson_draw(mean, own)
                             : tag.name() == "NormalDistribution" ? normal
                                                                  : std::exp(normal);
        if (limits.contains(value))
            return value;
    }
    tag.fail(fmt::format("<{}> hardly ever gives a value within its <Range>", tag.name()));
}

std::string drawn_value(const Tag& tag, Key key) {
    if (tag.name() == "ProbabilityDistributionSet")
        return cell_value(weighted_choice(tag, tag.children("Element"), key));
    if (tag.name() == "Histogram")
        return text_of_number(
            key.with("within").within(limits_of(weighted_choice(tag, tag.children("Bin"), key)["Range"])));
    return text_of_number(tag.name() == "UniformDistribution" ? key.within(limits_of(tag["Range"]))
                                                              : unbounded_draw(tag, key));
}

CellTable stochastic(const Tag& tag) {
    const Key seed = Key().with(text_of_number(tag.number_or("randomSeed", 0, allowed::any)));
    const std::vector<Tag> distributions = tag.children("StochasticDistribution");
    const double runs = tag.number("numberOfTestRuns", {1, UINT32_MAX});
    check_size(tag, runs, distributions.size());
    CellTable table;
    table.rows.resize(static_cast<std::size_t>(runs));
    for (const Tag& each : distributions) {
        add_column(each, plain_name(each.raw("parameterName")), table);
        const Tag kind = each.choice({"ProbabilityDistributionSet", "NormalDistribution", "LogNormalDistribution",
                                      "UniformDistribution", "PoissonDistribution", "Histogram"});
        for (std::size_t run = 0; run < table.rows.size(); ++run)
            table.rows[run].emplace_back(drawn_value(kind, seed.with(table.names.back()).with(run)));
    }
    return table;
}

} // namespace

CellTable read_distribution(const Tag& distribution) {
    const Tag random = distribution.child("Stochastic");
    return random ? stochastic(random) : deterministic(distribution["Deterministic"]);
}

} // namespace roadloom::openscenario
