#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace ns3::fever
{

/// A scalar of a JSON text, or where an object or array begins or ends. Its views last for one
/// call.
struct JsonToken
{
    enum class Kind
    {
        NOTHING, ///< null
        BOOLEAN,
        INTEGER,
        REAL,
        STRING,
        OBJECT,
        ARRAY,
        END ///< Of the innermost object or array.
    };

    Kind kind = Kind::NOTHING;
    std::string_view text; ///< Of a scalar other than null. A real number has its own digits.
    int64_t integer = 0;
    double real = 0;
    std::string_view key;  ///< If it is a member of an object.
    std::size_t depth = 0; ///< How many objects and arrays are around it.
};

/// Why a scan ended early.
struct JsonStop
{
    std::size_t offset = 0; ///< Of a syntax error.
    std::string cause;      ///< Empty if the caller asked to stop.
};

enum class JsonComments
{
    REFUSED,
    ALLOWED
};

/// Calls `onToken` for each token of one JSON value, until that returns false. Null if all was
/// read.
std::optional<JsonStop> ScanJson(std::string_view text,
                                 JsonComments comments,
                                 const std::function<bool(const JsonToken&)>& onToken);

} // namespace ns3::fever
