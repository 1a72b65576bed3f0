#include "scenario/yaml/yaml.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "scenario/model/limits.hpp"
#include "scenario/yaml/yaml_tree.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <map>

namespace roadloom {
namespace {

using Kind = YamlNode::Kind;

/// Marks the values under a misspelt key. They are read as if the key were the nearest known one. That guess may be
/// wrong, so errors with this column are not shown.
constexpr int guessed_column = -1;

/// Reading stops beyond this many. It exceeds the number shown, because repeats and warnings are dropped later.
constexpr std::size_t most_diagnostics = 10 * limits::most_messages;

std::optional<std::size_t> find_word(std::string_view word, const Words& words) {
    const auto found = std::ranges::find(words, lower_case(word), lower_case);
    return found == words.end() ? std::nullopt : std::optional<std::size_t>(found - words.begin());
}

/// Whether the node may stand for an empty list or map.
bool is_null(const YamlNode& node) {
    return node.kind == Kind::text && !node.quoted && (node.text.empty() || node.text == "~" || node.text == "null");
}

std::string given_twice(const YamlValue& second, const YamlValue& first) {
    return fmt::format("the key {} is given twice; the first is at line {}", in_quotes(second.key()),
                       first.key_source().line);
}

} // namespace

struct YamlValue::Document {
    std::string file;
    std::shared_ptr<const YamlNode> root;
    std::vector<Diagnostic>* diagnostics = nullptr;
    bool is_guessed = false; ///< it is reached through a misspelt key
    bool is_built_in = false;

    Source source_of(const YamlNode& node) const {
        return is_built_in
                   ? Source{}
                   : Source{node.file ? *node.file : file, node.line, is_guessed ? guessed_column : node.column};
    }
};

bool YamlValue::is_text() const {
    return node_ != nullptr && node_->kind == Kind::text;
}

bool YamlValue::is_list() const {
    return node_ != nullptr && node_->kind == Kind::list;
}

bool YamlValue::is_map() const {
    return node_ != nullptr && node_->kind == Kind::map;
}

bool YamlValue::is_word(std::string_view word) const {
    return is_text() && lower_case(node_->text) == lower_case(word);
}

bool YamlValue::is_empty() const {
    return is_text() ? is_null(*node_) : (is_list() || is_map()) && node_->children.empty();
}

Source YamlValue::source() const {
    return node_ != nullptr ? document_->source_of(*node_) : Source{};
}

Source YamlValue::key_source() const {
    return key_node_ != nullptr ? document_->source_of(*key_node_) : source();
}

std::shared_ptr<const YamlNode> YamlValue::tree() const {
    const auto file = std::make_shared<const std::string>(document_->file);
    return mapped_tree(std::make_shared<const YamlNode>(*node_),
                       [&](YamlNode& node) { node.file = node.file ? node.file : file; });
}

YamlValue YamlValue::with_tree(std::shared_ptr<const YamlNode> root) const {
    YamlValue value;
    value.node_ = root.get();
    value.document_ =
        std::make_shared<const Document>(Document{document_->file, std::move(root), document_->diagnostics});
    return value;
}

YamlValue YamlValue::child(const YamlNode* node, const YamlNode* key_node) const {
    YamlValue value = *this;
    value.node_ = node;
    value.key_node_ = key_node;
    if (key_node != nullptr)
        value.key_ = key_node->text;
    return value;
}

void YamlValue::add(Diagnostic diagnostic) const {
    std::vector<Diagnostic>& all = *document_->diagnostics;
    all.push_back(std::move(diagnostic));
    if (all.size() > most_diagnostics && all.back().severity == Severity::error)
        throw refusal_of(all);
}

void YamlValue::report(Severity severity, std::string_view message) const {
    if (node_ != nullptr && node_->kind != Kind::broken)
        add({severity, source(), fmt::format("{}{}{}", key_, key_.empty() ? "" : ": ", message)});
}

void YamlValue::error(std::string_view message) const {
    report(Severity::error, message);
}

void YamlValue::warning(std::string_view message) const {
    report(Severity::warning, message);
}

void YamlValue::key_error(std::string message) const {
    if (node_ != nullptr)
        add({Severity::error, key_source(), std::move(message)});
}

void YamlValue::expected(std::string_view what) const {
    std::string found = is_list() ? "a list" : "a map";
    if (is_text())
        found = node_->text.empty() ? "nothing" : in_quotes(node_->text);
    error(fmt::format("expected {}, but found {}", what, found));
}

std::optional<std::string> YamlValue::text(std::string_view what) const {
    if (is_text() && (node_->quoted || !node_->text.empty()))
        return node_->text;
    expected(what);
    return std::nullopt;
}

std::optional<std::string> YamlValue::text() const {
    return text("a word or a text");
}

std::optional<std::string> YamlValue::as_text() const {
    return is_text() && !is_empty() ? std::optional(node_->text) : std::nullopt;
}

std::optional<bool> YamlValue::as_flag() const {
    const auto index = is_text() ? find_word(node_->text, {"false", "true", "no", "yes", "off", "on"}) : std::nullopt;
    return index ? std::optional(*index % 2 == 1) : std::nullopt;
}

std::optional<bool> YamlValue::flag() const {
    const auto truth = as_flag();
    if (!truth)
        expected("true or false");
    return truth;
}

std::optional<std::int64_t> YamlValue::integer(std::int64_t least, std::int64_t most) const {
    if (is_text()) {
        std::string_view digits = trimmed(node_->text);
        digits.remove_prefix(digits.starts_with('+') ? 1 : 0);
        digits.remove_suffix(digits.ends_with(".0") ? 2 : 0);
        std::int64_t value = 0;
        const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
        if (fault == std::errc() && end == digits.data() + digits.size() && least <= value && value <= most)
            return value;
    }
    expected(fmt::format("a whole number from {} to {}", least, most));
    return std::nullopt;
}

std::optional<double> YamlValue::quantity(Dimension dimension, Range limits) const {
    const auto written = text("a number");
    if (!written)
        return std::nullopt;
    double value = 0;
    try {
        value = parse_quantity(*written, dimension, key_);
    } catch (const InputError& fault) {
        add({Severity::error, source(), fault.diagnostics().front().message});
        return std::nullopt;
    }
    if (limits.contains(value))
        return value;
    const bool low = value < limits.low;
    const bool per_cent =
        dimension == Dimension::number && limits.high <= 1 && limits.contains(value / 100) && !written->ends_with('%');
    error(fmt::format("must be at {} {}, but is {}{}", low ? "least" : "most",
                      quantity_text(low ? limits.low : limits.high, dimension), in_quotes(*written),
                      per_cent ? "; a percentage needs its '%'" : ""));
    return std::nullopt;
}

std::optional<Range> YamlValue::interval(Dimension dimension, Range limits) const {
    if (!is_list()) {
        const auto value = quantity(dimension, limits);
        return value ? std::optional(Range{*value, *value}) : std::nullopt;
    }
    const auto ends = tuple({"low", "high"});
    const auto low = ends[0].quantity(dimension, limits);
    const auto high = ends[1].quantity(dimension, limits);
    if (!low || !high)
        return std::nullopt;
    if (*low <= *high)
        return Range{*low, *high};
    error("an interval is [low, high], but here the first value is the greater");
    return std::nullopt;
}

std::optional<std::size_t> YamlValue::word_index(const Words& words) const {
    const auto word = text(fmt::format("one of {}", fmt::join(words, ", ")));
    const auto index = word ? find_word(*word, words) : std::nullopt;
    if (word && !index)
        error(fmt::format("unknown value {}{}", in_quotes(*word), spelling_hint(*word, words)));
    return index;
}

YamlValue YamlValue::at_most(std::size_t most, std::string_view nouns) const {
    if (node_ == nullptr || node_->children.size() <= most)
        return *this;
    if (document_->is_guessed)
        throw refusal_of(*document_->diagnostics);
    throw InputError(fmt::format("there may be {} {} at most, but here are {}", most, nouns, node_->children.size()),
                     key_source());
}

std::vector<YamlValue> YamlValue::items() const {
    std::vector<YamlValue> values;
    if (is_list())
        for (const YamlChild& item : node_->children)
            values.push_back(child(item.value.get(), nullptr));
    else if (!is_empty())
        expected("a list, with a '-' before each item or in [ ]");
    return values;
}

std::vector<YamlValue> YamlValue::tuple(const Words& form) const {
    if (is_list() && node_->children.size() == form.size())
        return items();
    const std::string what = fmt::format("[{}]", fmt::join(form, ", "));
    if (is_list())
        error(fmt::format("expected {}, but found a list of {}{}", what, node_->children.size(),
                          node_->may_hold_decimal_comma ? "; write a decimal point, not a decimal comma" : ""));
    else
        expected(what);
    return std::vector<YamlValue>(form.size());
}

std::vector<YamlValue> YamlValue::entries() const {
    std::vector<YamlValue> values;
    if (!is_map()) {
        if (!is_empty())
            expected("'key: value' entries");
        return values;
    }
    std::map<std::string_view, std::size_t> seen;
    for (const YamlChild& entry : node_->children) {
        YamlValue value = child(entry.value.get(), entry.key.get());
        if (const auto [first, fresh] = seen.try_emplace(entry.key->text, values.size()); fresh)
            values.push_back(std::move(value));
        else
            value.key_error(given_twice(value, values[first->second]));
    }
    return values;
}

YamlMap YamlValue::map(const Words& keys) const {
    YamlMap result;
    if (is_map() || is_empty())
        result.whole_ = *this;
    std::vector<YamlValue> unknown;
    for (YamlValue& entry : entries()) {
        const auto index = find_word(entry.key_, keys);
        if (!index) {
            unknown.push_back(std::move(entry));
        } else if (const YamlValue first = result[keys[*index]]) {
            entry.key_error(given_twice(entry, first));
        } else {
            entry.key_ = keys[*index];
            result.entries_.push_back(std::move(entry));
        }
    }
    for (YamlValue& entry : unknown) {
        Words missing; // one that is there already cannot be meant
        std::ranges::copy_if(keys, std::back_inserter(missing), [&](const std::string& key) { return !result[key]; });
        const std::optional<std::size_t> meant = nearest_word(entry.key_, missing);
        entry.key_error(
            fmt::format("unknown key {}{}{}", in_quotes(entry.key_), key_.empty() ? "" : " in ", key_) +
            (meant ? spelling_hint(entry.key_, missing)
                   : fmt::format("; expected {}{}", keys.size() > 1 ? "one of " : "", fmt::join(keys, ", "))));
        if (!meant) {
            result.has_stray_key_ = true;
            continue;
        }
        // A misspelt key stands in for the right one, so that it is not also missed.
        entry.key_ = missing[*meant];
        entry.document_ =
            std::make_shared<const Document>(Document{document_->file, document_->root, document_->diagnostics, true});
        result.entries_.push_back(std::move(entry));
    }
    return result;
}

YamlValue YamlMap::operator[](std::string_view key) const {
    const auto found = std::ranges::find(entries_, key, &YamlValue::key);
    YamlValue value = found == entries_.end() ? YamlValue() : *found;
    if (value && !value.node_->given_as.empty())
        value.key_ = value.node_->given_as;
    return value;
}

YamlValue YamlMap::required(std::string_view key) const {
    YamlValue value = (*this)[key];
    if (!value)
        whole_.error(fmt::format("the key '{}' is missing", key));
    return value;
}

InputError refusal_of(std::vector<Diagnostic> diagnostics) {
    // A warning about a file as a whole may explain the errors. The others can wait.
    std::erase_if(diagnostics,
                  [](const Diagnostic& each) { return each.severity == Severity::warning && each.source.line > 0; });
    std::erase_if(diagnostics, [](const Diagnostic& each) { return each.source.column == guessed_column; });
    sort_by_position(diagnostics);
    if (diagnostics.size() > limits::most_messages) {
        diagnostics.resize(limits::most_messages);
        add_error(diagnostics, {diagnostics.back().source.file},
                  fmt::format("there are more errors than the {} shown", limits::most_messages));
    }
    return InputError(std::move(diagnostics));
}

YamlValue read_yaml(const std::filesystem::path& file, std::vector<Diagnostic>& diagnostics) {
    try {
        return parse_yaml(read_bytes(file), file.string(), diagnostics);
    } catch (const InputError& error) {
        diagnostics.push_back(error.diagnostics().front());
        return {};
    }
}

YamlValue read_yaml(ScenarioFiles& files, const std::filesystem::path& file, std::vector<Diagnostic>& diagnostics) {
    try {
        return parse_yaml(files.bytes(file), place_of(file).string(), diagnostics);
    } catch (const InputError& error) {
        diagnostics.push_back(error.diagnostics().front());
        return {};
    }
}

YamlValue parse_yaml(std::string_view bytes, const std::string& file, std::vector<Diagnostic>& diagnostics) {
    YamlValue value;
    value.document_ = std::make_shared<YamlValue::Document>(
        YamlValue::Document{file, parse_yaml_tree(bytes, file, diagnostics), &diagnostics});
    value.node_ = value.document_->root.get();
    if (auto doubt = value ? encoding_doubt(bytes) : std::nullopt)
        add_warning(diagnostics, {file}, std::move(*doubt));
    return value;
}

YamlValue built_in_yaml(std::string_view text, std::vector<Diagnostic>& diagnostics) {
    YamlValue value = parse_yaml(text, "", diagnostics);
    value.document_ = std::make_shared<YamlValue::Document>(
        YamlValue::Document{.root = value.document_->root, .diagnostics = &diagnostics, .is_built_in = true});
    return value;
}

} // namespace roadloom
