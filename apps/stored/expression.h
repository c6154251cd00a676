#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

/// Arithmetic over the columns of runs.csv, such as "k * (f + 3) * gamma".
class Expression
{
  public:
    using Lookup = std::function<std::optional<double>(const std::string& column)>;

    /// Throws InputError, with the remedy, if it is malformed.
    explicit Expression(const std::string& text);

    const std::vector<std::string>& Columns() const;
    /// Null if a column that it uses has no number, or if the result is not finite. But
    /// or_else(a, b) is b where a is null.
    std::optional<double> Evaluate(const Lookup& lookup) const;

  private:
    struct Compiled;
    std::shared_ptr<Compiled> m_compiled;
};

} // namespace ns3::fever
