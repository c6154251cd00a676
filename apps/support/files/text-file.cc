#include "text-file.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <iconv.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <cstdint>
#include <cstring>
#include <optional>

namespace ns3::fever
{
namespace
{

using namespace std::string_view_literals;

constexpr std::chrono::seconds PIPE_PATIENCE{3};

class ReadDescriptor
{
  public:
    /// Without O_NONBLOCK, opening a named pipe would wait for a writer for ever.
    explicit ReadDescriptor(const std::filesystem::path& path)
        : m_fd(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC))
    {
    }

    ReadDescriptor(const ReadDescriptor&) = delete;
    ReadDescriptor& operator=(const ReadDescriptor&) = delete;

    ~ReadDescriptor()
    {
        if (m_fd >= 0)
        {
            close(m_fd);
        }
    }

    int Get() const
    {
        return m_fd;
    }

  private:
    int m_fd;
};

[[noreturn]] void
RefuseUnreadable(const std::string& name)
{
    const std::string cause = std::strerror(errno);
    throw InputError(name + ": cannot be read (" + cause + "); check the path");
}

[[noreturn]] void
RefuseOversized(const std::string& name, std::size_t maxBytes)
{
    const std::string limit =
        maxBytes >= 1U << 20 ? fmt::format("{} MiB", maxBytes >> 20) : CountOf(maxBytes, "byte");
    throw InputError(name + ": is larger than the limit of " + limit +
                     "; check that it is the right file, or cut it down");
}

std::string
ReadBytes(const std::filesystem::path& path, const std::string& name, std::size_t maxBytes)
{
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0)
    {
        RefuseUnreadable(name);
    }
    const bool isPipe = S_ISFIFO(status.st_mode);
    if (!S_ISREG(status.st_mode) && !isPipe)
    {
        throw InputError(name + ": is a " + (S_ISDIR(status.st_mode) ? "directory" : "device") +
                         "; name a text file");
    }
    if (static_cast<std::uintmax_t>(status.st_size) > maxBytes)
    {
        RefuseOversized(name, maxBytes);
    }
    const ReadDescriptor descriptor(path);
    if (descriptor.Get() < 0)
    {
        RefuseUnreadable(name);
    }

    const auto deadline = std::chrono::steady_clock::now() + PIPE_PATIENCE;
    std::string bytes;
    std::array<char, 1 << 16> buffer;
    while (!isPipe || std::chrono::steady_clock::now() < deadline)
    {
        pollfd request{descriptor.Get(), POLLIN, 0};
        if (poll(&request, 1, 100) <= 0)
        {
            continue;
        }
        const ssize_t count = read(descriptor.Get(), buffer.data(), buffer.size());
        if (count == 0)
        {
            return bytes;
        }
        if (count > 0)
        {
            bytes.append(buffer.data(), count);
        }
        else if (errno != EAGAIN && errno != EINTR)
        {
            RefuseUnreadable(name);
        }
        if (bytes.size() > maxBytes)
        {
            RefuseOversized(name, maxBytes);
        }
    }
    throw InputError(
        fmt::format("{}: is a pipe that did not end within {} s; save its content to a file",
                    name,
                    PIPE_PATIENCE.count()));
}

/// Nothing if `bytes` are not valid in the encoding `from`, or if it is unknown.
std::optional<std::string>
Transcode(std::string_view bytes, const char* from, const char* to = "UTF-8")
{
    iconv_t converter = iconv_open(to, from);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
    {
        return std::nullopt;
    }
    std::string result;
    char* in = const_cast<char*>(bytes.data());
    std::size_t inLeft = bytes.size();
    bool valid = true;
    std::array<char, 1 << 16> buffer;
    while (valid && inLeft > 0)
    {
        char* out = buffer.data();
        std::size_t outLeft = buffer.size();
        valid = iconv(converter, &in, &inLeft, &out, &outLeft) != SIZE_MAX || errno == E2BIG;
        result.append(buffer.data(), out);
    }
    iconv_close(converter);
    return valid ? std::optional(std::move(result)) : std::nullopt;
}

/// UTF-16 or UTF-32, by the byte-order mark or by where the zero bytes of ASCII characters fall.
const char*
WideEncoding(std::string_view bytes)
{
    for (const auto& [mark, encoding] : {std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                         {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                         {"\xFF\xFE"sv, "UTF-16LE"},
                                         {"\xFE\xFF"sv, "UTF-16BE"}})
    {
        if (bytes.starts_with(mark))
        {
            return encoding;
        }
    }
    const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < sample; ++i)
    {
        zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
    }
    if (std::max(zeros[0], zeros[1]) > sample / 4)
    {
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return nullptr;
}

std::string
DeclaredXmlEncoding(std::string_view bytes)
{
    const std::string_view head = bytes.substr(0, bytes.find("?>")).substr(0, 200);
    const std::size_t open = head.find_first_of("\"'", head.find("encoding"));
    if (!head.starts_with("<?xml") || open == std::string_view::npos)
    {
        return "";
    }
    return std::string(head.substr(open + 1, head.find_first_of("\"'/", open + 1) - open - 1));
}

std::string
ToUtf8(std::string_view bytes, TextFile& file)
{
    if (const char* wide = WideEncoding(bytes))
    {
        if (auto text = Transcode(bytes, wide))
        {
            return *text;
        }
        throw InputError(MessagePrefix(file) + "is not text, or is " + wide +
                         " that is cut short; save it again as UTF-8");
    }
    if (IsUtf8(bytes))
    {
        return std::string(bytes);
    }
    if (bytes.starts_with("\xEF\xBB\xBF"))
    {
        bytes.remove_prefix(3);
    }
    if (const std::string declared = DeclaredXmlEncoding(bytes); !declared.empty())
    {
        if (auto text = Transcode(bytes, declared.c_str()); text && IsUtf8(*text))
        {
            return *text;
        }
    }
    // Windows-1252 leaves five bytes undefined; Latin-1 takes any.
    for (const char* codePage : {"Windows-1252", "ISO-8859-1"})
    {
        if (auto text = Transcode(bytes, codePage))
        {
            file.warnings.push_back(MessagePrefix(file) + "is not UTF-8, and was read as " +
                                    codePage + "; if names look wrong, save it as UTF-8");
            return *text;
        }
    }
    throw InputError(MessagePrefix(file) + "has an unknown encoding; save it as UTF-8");
}

/// Text saved from a terminal keeps the codes that coloured it, such as ESC[32m and grep's ESC[K.
std::string
WithoutColourCodes(std::string text)
{
    std::size_t kept = 0;
    for (std::size_t i = 0; i < text.size(); ++i)
    {
        if (text[i] == '\x1B' && text[i + 1] == '[')
        {
            const std::size_t end = text.find_first_not_of("0123456789;:", i + 2);
            if (end != std::string::npos && (text[end] == 'm' || text[end] == 'K'))
            {
                i = end;
                continue;
            }
        }
        text[kept++] = text[i];
    }
    text.resize(kept);
    return text;
}

} // namespace

TextFile
ReadTextFile(const std::filesystem::path& path, std::size_t maxBytes)
{
    const std::string name = Printable(path.string());
    return DecodeText(name, ReadBytes(path, name, maxBytes));
}

TextFile
DecodeText(const std::string& name, std::string_view bytes)
{
    TextFile file{name};
    if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    {
        throw InputError(name + ": is a workbook or an archive, not text; save the sheet as CSV, "
                                "or unpack the file");
    }
    if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("\xFD\x37zXZ"))
    {
        throw InputError(name + ": is compressed; unpack it first");
    }

    const std::string decoded = WithoutColourCodes(ToUtf8(bytes, file));
    std::string_view text = decoded;
    while (text.starts_with("\xEF\xBB\xBF"))
    {
        text.remove_prefix(3);
    }
    if (text.ends_with('\x1A')) // The end-of-file mark of DOS.
    {
        text.remove_suffix(1);
    }
    file.text.reserve(text.size());
    char previous = '\0';
    for (const char c : text)
    {
        if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\r' && c != '\t' && c != '\f')
        {
            throw InputError(MessagePrefix(file, LineOfOffset(file, file.text.size())) +
                             "is not text: it holds the control character " + Quoted({&c, 1}) +
                             "; remove that character, or save the file as UTF-8 text");
        }
        if (c != '\n' || previous != '\r')
        {
            file.text += c == '\r' ? '\n' : c;
        }
        previous = c;
    }
    return file;
}

bool
IsUtf8(std::string_view bytes)
{
    // The target is UTF-16 because that conversion refuses surrogates and overlarge code points.
    return Transcode(bytes, "UTF-8", "UTF-16LE").has_value();
}

std::string
MessagePrefix(const TextFile& file, std::size_t line)
{
    return line == 0 ? file.name + ": " : fmt::format("{}, line {}: ", file.name, line);
}

std::size_t
LineOfOffset(const TextFile& file, std::size_t offset)
{
    return 1 + std::ranges::count(std::string_view(file.text).substr(0, offset), '\n');
}

} // namespace ns3::fever
