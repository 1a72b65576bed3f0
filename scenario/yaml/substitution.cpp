#include "scenario/yaml/substitution.hpp"
#include "base/expressions/expression.hpp"
#include "base/quantity.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace roadloom {

namespace {

constexpr std::size_t longest_substitution = 10000; // bytes; nested groups could multiply a text without end

class Substitution {
public:
    Substitution(const YamlParameters& parameters, std::vector<Diagnostic>& diagnostics)
        : parameters_(parameters), diagnostics_(diagnostics) {
        for (const auto& [name, value] : parameters)
            names_.variables.add(name);
    }

    void change(YamlNode& node) {
        if (node.kind != YamlNode::Kind::text || node.text.find('$') == std::string::npos)
            return;
        source_ = {*node.file, node.line, node.column};
        if (const auto whole = parameters_.find(std::string_view(node.text).substr(1));
            node.text[0] == '$' && whole != parameters_.end()) {
            node = *whole->second;
            return;
        }
        try {
            node.text = filled(node.text);
        } catch (const InputError& error) {
            std::ranges::copy(error.diagnostics(), std::back_inserter(diagnostics_));
            node.kind = YamlNode::Kind::broken;
        }
    }

private:
    std::string filled(std::string_view text) {
        std::string result;
        for (std::size_t dollar = text.find('$'); dollar != std::string_view::npos; dollar = text.find('$')) {
            result += text.substr(0, dollar);
            text.remove_prefix(dollar + 1);
            const std::string_view taken = text.starts_with('$')   ? "$"
                                           : text.starts_with('(') ? bracket(text)
                                                                   : leading_name(text);
            result += taken == "$"
                          ? "$"
                          : value_of(taken.starts_with('(') ? trimmed(taken.substr(1, taken.size() - 2)) : taken);
            text.remove_prefix(taken.size());
            if (result.size() > longest_substitution)
                throw InputError(
                    fmt::format("with its parameters, this text is longer than {} bytes", longest_substitution),
                    source_);
        }
        return result += text;
    }

    /// Up to the one that closes it.
    std::string_view bracket(std::string_view text) const {
        int depth = 0;
        for (std::size_t index = 0; index < text.size(); ++index) {
            depth += text[index] == '(' ? 1 : text[index] == ')' ? -1 : 0;
            if (depth == 0)
                return text.substr(0, index + 1);
        }
        throw InputError("'$(' lacks its ')'; a formula with a comma needs quotes round the whole value", source_);
    }

    const std::string& text_of(std::string_view name) const {
        const auto found = parameters_.find(name);
        if (found == parameters_.end())
            throw InputError(
                fmt::format("unknown parameter {}{}", in_quotes(name), spelling_hint(name, names_.variables.names())),
                source_);
        if (found->second->kind != YamlNode::Kind::text)
            throw InputError(fmt::format("the parameter '{}' is a list or a map, so it must stand alone", name),
                             source_);
        return found->second->text;
    }

    std::string value_of(std::string_view what) {
        if (what.empty())
            throw InputError("a parameter's name must follow '$'; write '$$' for a dollar sign", source_);
        if (is_name(what) && !is_digit(what[0]))
            return text_of(what);
        std::vector<Diagnostic> faults;
        const auto formula = compile_expression({std::string(what), source_}, "$()", names_, faults);
        if (!formula)
            throw InputError(std::move(faults));
        const double value = Evaluator().value(*formula, [&](Operand operand) { return number_of(operand); });
        if (!std::isfinite(value))
            throw InputError(fmt::format("{} gives no number", in_quotes(what)), source_);
        return fmt::format("{}", value);
    }

    double number_of(Operand operand) const {
        if (operand.kind != Operand::Kind::variable)
            throw InputError("only the group's parameters can be read within '$( )'", source_);
        const std::string& name = names_.variables.names()[operand.index];
        try {
            return parse_quantity(text_of(name), Dimension::any, name);
        } catch (const InputError& error) {
            throw InputError(error.diagnostics().front().message, source_);
        }
    }

    const YamlParameters& parameters_;
    std::vector<Diagnostic>& diagnostics_;
    ExpressionNames names_;
    Source source_; // of the text in hand
};

} // namespace

std::shared_ptr<const YamlNode> substituted(const std::shared_ptr<const YamlNode>& tree,
                                            const YamlParameters& parameters, std::vector<Diagnostic>& diagnostics) {
    Substitution substitution(parameters, diagnostics);
    return mapped_tree(tree, [&](YamlNode& node) { substitution.change(node); });
}

} // namespace roadloom
