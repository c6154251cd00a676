#pragma once

#include "scenario-source.h"
#include "support/input-error.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

/// One value in a scenario. It knows where it came from, so that its errors can say.
class Setting
{
  public:
    /// The whole scenario, with its overrides applied. Throws InputError if it is not TOML.
    static Setting Parse(const ScenarioSource& source);

    /// Dotted, from the top.
    const std::string& Key() const;
    /// How a message about it begins: "a.toml, line 3: protocol.k: ".
    std::string Where() const;
    [[noreturn]] void Fail(const std::string& problem) const;

    /// Calls `parse`, and adds this setting's place to any InputError that it throws.
    template <typename Parse>
    auto Blame(Parse parse) const
    {
        try
        {
            return parse();
        }
        catch (const InputError& error)
        {
            Fail(error.what());
        }
    }

    /// The index in the source's overrides of the one that gave this value, if one did.
    std::optional<std::size_t> OverrideIndex() const;
    /// What a path in it is relative to.
    std::filesystem::path Folder() const;

    bool IsString() const;
    bool IsNumber() const;
    bool IsList() const;
    bool IsTable() const;

    // Each fails if the value is of another type.
    bool AsBool() const;
    int64_t AsInteger(int64_t least, int64_t most) const;
    double AsNumber(double least, double most) const;
    std::string AsString() const;
    /// A string, or a number written out.
    std::string AsText() const;
    std::vector<Setting> AsList() const;
    /// A table's keys and values, in the order of the file.
    std::vector<std::pair<std::string, Setting>> AsTable() const;

    /// A table's value for one key, if it has one.
    std::optional<Setting> Find(const std::string& name) const;
    /// The same through tables and lists, as in "window.0.duration".
    std::optional<Setting> FindDotted(const std::string& key) const;
    /// What Find gives; or, to take the blame for its absence, the table itself.
    Setting At(const std::string& name) const;

    /// The value as TOML on one line.
    std::string ToToml() const;

  private:
    struct Document;

    Setting(std::shared_ptr<const Document> document, const void* node, std::string key);
    Setting Child(const void* node, const std::string& name) const;
    [[noreturn]] void FailType(const std::string& expected) const;

    std::shared_ptr<const Document> m_document;
    const void* m_node; ///< A toml::node, which is kept out of this header for compile time.
    std::string m_key;
};

/// `text` as a TOML string on one line.
std::string TomlString(std::string_view text);
/// `text` as a TOML string that keeps its lines.
std::string TomlLines(std::string_view text);

} // namespace ns3::fever
