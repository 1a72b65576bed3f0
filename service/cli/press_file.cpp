#include "service/cli/press_file.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "service/cli/csv_reader.hpp"

namespace roadloom {
namespace {

constexpr std::size_t most_wrong_presses = 20; // that are listed

/// A spreadsheet may have given it a capital.
std::string button_in_row(const CsvReader& row, const std::vector<std::string>& names) {
    const std::string_view given = row.text("button");
    if (given.empty())
        throw InputError("the press has no button", row.source("button"));
    auto found = std::ranges::find(names, given);
    if (found == names.end())
        found = std::ranges::find(names, lower_case(given), lower_case);
    if (found == names.end())
        throw InputError("unknown button " + in_quotes(given) + spelling_hint(given, names), row.source("button"));
    return *found;
}

Press press_in_row(const CsvReader& row, const std::vector<std::string>& names) {
    row.check_width();
    const std::optional<double> time = row.number("time", Dimension::time);
    if (!time || *time < 0)
        throw InputError("the press needs a time of 0 or more, in seconds from the start", row.source("time"));
    Press press{button_in_row(row, names), *time};
    if (row.text("value") != "NA") // as R writes an empty cell
        press.value = row.number("value", Dimension::number);
    if (press.button == button::answer && !press.value)
        throw InputError("the button 'answer' needs a number in the column 'value'", row.source("button"));
    return press;
}

} // namespace

std::vector<Press> read_presses(const std::string& file, const std::vector<Button>& buttons) {
    std::vector<std::string> names;
    std::ranges::transform(buttons, std::back_inserter(names), &Button::name);
    CsvReader rows(read_bytes(file), file, {"time", "button"});
    std::vector<Press> presses;
    std::vector<Diagnostic> errors;
    while (errors.size() < most_wrong_presses && rows.next()) {
        if (rows.text("time").empty() && rows.text("button").empty() && rows.text("value").empty())
            continue;
        try {
            presses.push_back(press_in_row(rows, names));
        } catch (const InputError& error) {
            errors.push_back(error.diagnostics().front());
        }
    }
    if (!errors.empty())
        throw InputError(std::move(errors));
    return presses;
}

} // namespace roadloom
