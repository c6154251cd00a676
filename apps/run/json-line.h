#pragma once

#include "ns3/fever-time.h"

#include <algorithm>
#include <charconv>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// Builds one flat JSON object after another in the same memory: a trace has millions.
class JsonLine
{
  public:
    void Clear()
    {
        m_size = 0;
    }

    /// `json` is written as it is.
    [[gnu::always_inline]] void Field(std::string_view name, std::string_view json)
    {
        EndAt(std::ranges::copy(json, Begin(name, json.size())).out);
    }

    template <typename Integer>
    [[gnu::always_inline]] void Number(std::string_view name, Integer value)
    {
        constexpr std::size_t MOST_DIGITS = 24;
        char* const first = Begin(name, MOST_DIGITS);
        EndAt(std::to_chars(first, first + MOST_DIGITS, value).ptr);
    }

    [[gnu::always_inline]] void Seconds(std::string_view name, Duration value)
    {
        EndAt(PutExactSeconds(Begin(name, EXACT_SECONDS_ROOM), value));
    }

    void Text(std::string_view name, std::string_view text);

    /// Ends the object, and its line.
    std::string_view Close()
    {
        m_text[0] = '{';
        m_text[m_size] = '}';
        m_text[m_size + 1] = '\n';
        return {m_text.data(), m_size + 2};
    }

  private:
    /// Writes a comma and the name, and leaves room for a value of this size, and for Close().
    [[gnu::always_inline]] char* Begin(std::string_view name, std::size_t room)
    {
        if (const std::size_t needed = m_size + name.size() + room + 6; needed > m_text.size())
        {
            m_text.resize(needed);
        }
        char* next = std::copy_n(",\"", 2, m_text.data() + m_size);
        return std::copy_n("\":", 2, std::copy_n(name.data(), name.size(), next));
    }

    void EndAt(const char* end)
    {
        m_size = end - m_text.data();
    }

    std::vector<char> m_text = std::vector<char>(256);
    std::size_t m_size = 0;
};

} // namespace ns3::fever
