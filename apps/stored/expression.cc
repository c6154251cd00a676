#include "expression.h"

#include "support/input-error.h"
#include "support/text/quoting.h"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::fever
{
namespace
{

constexpr const char* NAME_CHARS =
    "0123456789_.abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
constexpr std::string_view OR_ELSE = "or_else";
constexpr std::size_t MAX_EXPRESSION_LENGTH = 4000;

/// The arguments of the call whose name ends at `at`, which moves past it. None if it is malformed.
std::vector<std::string>
TakeArguments(const std::string& text, std::size_t& at)
{
    at = text.find_first_not_of(' ', at);
    if (at == std::string::npos || text[at] != '(')
    {
        return {};
    }
    std::vector<std::string> arguments(1);
    for (int depth = 0; ++at < text.size();)
    {
        const char c = text[at];
        depth += static_cast<int>(c == '(') - static_cast<int>(c == ')');
        if (depth < 0)
        {
            ++at;
            return arguments;
        }
        if (c == ',' && depth == 0)
        {
            arguments.emplace_back();
            continue;
        }
        arguments.back() += c;
    }
    return {};
}

} // namespace

struct Expression::Compiled
{
    mu::Parser parser;
    std::vector<std::string> columns;
    std::vector<std::string> variables; ///< What the parser sees: columns, and `fallbacks`' keys.
    std::vector<double> values;
    /// The library has no missing value, and its comparisons would turn a NaN into a number. So
    /// each or_else(a, b) is evaluated apart, and the library sees a variable in its place.
    std::map<std::string, std::pair<Expression, Expression>> fallbacks;
};

Expression::Expression(const std::string& text)
    : m_compiled(std::make_shared<Compiled>())
{
    const auto fail = [&text](const std::string& problem) {
        throw InputError(fmt::format("cannot read {}: {}; write a column of runs.csv, or "
                                     "arithmetic such as \"k*(f+3)*gamma\"",
                                     Quoted(text),
                                     problem));
    };
    // The library would take "f = 1" as an assignment, which is always true.
    for (std::size_t i = text.find('='); i != std::string::npos; i = text.find('=', i + 2))
    {
        if (text[i + 1] != '=' && (i == 0 || std::string("<>!").find(text[i - 1]) > 2))
        {
            fail("compare with ==, not with =");
        }
    }
    Compiled& c = *m_compiled;
    if (text.size() > MAX_EXPRESSION_LENGTH)
    {
        fail(fmt::format("it has over {} characters", MAX_EXPRESSION_LENGTH));
    }
    std::string plain;
    for (std::size_t at = 0; at < text.size();)
    {
        const std::size_t end = std::min(text.find_first_not_of(NAME_CHARS, at), text.size());
        const std::string word = text.substr(at, std::max<std::size_t>(end - at, 1));
        at += word.size();
        if (word != OR_ELSE)
        {
            plain += word;
            continue;
        }
        const std::vector<std::string> arguments = TakeArguments(text, at);
        if (arguments.size() != 2)
        {
            fail("or_else takes two values, as in or_else(recovery.latency, recovery.interval)");
        }
        const std::string name = fmt::format("{}.{}", word, c.fallbacks.size());
        const Expression first(arguments[0]);
        const Expression second(arguments[1]);
        c.columns.insert(c.columns.end(), first.Columns().begin(), first.Columns().end());
        c.columns.insert(c.columns.end(), second.Columns().begin(), second.Columns().end());
        c.fallbacks.try_emplace(name, first, second);
        plain += name + " ";
    }
    try
    {
        c.parser.DefineNameChars(NAME_CHARS);
        c.parser.DefineFun(
            "floor",
            +[](double x) { return std::floor(x); });
        c.parser.DefineFun(
            "ceil",
            +[](double x) { return std::ceil(x); });
        c.parser.SetExpr(plain);
        for (const auto& [name, address] : c.parser.GetUsedVar())
        {
            c.variables.push_back(name);
            if (!c.fallbacks.contains(name))
            {
                c.columns.push_back(name);
            }
        }
        c.values.resize(c.variables.size());
        for (std::size_t i = 0; i < c.variables.size(); ++i)
        {
            c.parser.DefineVar(c.variables[i], &c.values[i]);
        }
        c.parser.Eval();
        if (c.parser.GetNumResults() != 1)
        {
            fail("it has a stray comma");
        }
    }
    catch (const mu::ParserError& error)
    {
        fail(Printable(error.GetMsg().substr(0, 100)));
    }
}

const std::vector<std::string>&
Expression::Columns() const
{
    return m_compiled->columns;
}

std::optional<double>
Expression::Evaluate(const Lookup& lookup) const
{
    Compiled& c = *m_compiled;
    for (std::size_t i = 0; i < c.variables.size(); ++i)
    {
        std::optional<double> value;
        if (const auto found = c.fallbacks.find(c.variables[i]); found != c.fallbacks.end())
        {
            value = found->second.first.Evaluate(lookup);
            value = value ? value : found->second.second.Evaluate(lookup);
        }
        else
        {
            value = lookup(c.variables[i]);
        }
        if (!value)
        {
            return std::nullopt;
        }
        c.values[i] = *value;
    }
    const double result = c.parser.Eval();
    return std::isfinite(result) ? std::optional(result) : std::nullopt;
}

} // namespace ns3::fever
