#pragma once

#include "support/files/text-file.h"

#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// A value of a user's JSON file, with its members in the order of the file. `Json` will not do for
/// such a file: it takes quadratic time to build, and lets a repeated key silently replace the
/// first.
struct JsonNode
{
    enum class Kind
    {
        SCALAR,
        OBJECT,
        ARRAY
    };

    Kind kind = Kind::SCALAR;
    std::string key;  ///< Within its object.
    std::string text; ///< Of a scalar, trimmed; empty for null.
    std::vector<JsonNode> children;

    bool IsScalar() const;
    /// Whether it is an object or an array that holds nothing but scalars.
    bool IsFlat() const;
    /// The member with this key in any letter case, or null.
    const JsonNode* Member(std::string_view foldedKey) const;
};

bool LooksLikeJson(const TextFile& file);

/// Reads JSON, comments allowed, or JSON Lines as an array. The depth is small enough to recurse.
JsonNode ParseJsonTree(const TextFile& file);

} // namespace ns3::fever
