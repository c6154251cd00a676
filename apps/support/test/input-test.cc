#include "refusal.h"
#include "support/files/text-file.h"
#include "support/tables/delimited-text.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/text/words.h"

#include <sys/stat.h>
#include <unistd.h>

#include <fstream>

namespace ns3::fever
{
namespace
{

using namespace std::string_literals;
using CellRows = std::vector<std::vector<std::string>>;

CellRows
CellsOf(const std::string& text)
{
    CellRows cells;
    for (const TextRow& row : ParseDelimitedText({"t.csv", text}).rows)
    {
        cells.push_back(row.cells);
    }
    return cells;
}

TEST(DecodeText, GivesTheSameTextForEachUnicodeEncodingAndLineEnd)
{
    for (const std::string& bytes : {"a\xC3\xA9\nb"s,
                                     "a\xC3\xA9\r\nb"s,
                                     "a\xC3\xA9\rb\x1A"s,
                                     "\357\273\277a\xC3\xA9\nb"s,
                                     "\377\376a\0\xE9\0\r\0\n\0b\0"s,
                                     "\xFE\xFF\0a\0\xE9\0\n\0b"s,
                                     "a\0\xE9\0\n\0b\0"s,
                                     "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0b\0\0\0"s})
    {
        const TextFile file = DecodeText("t", bytes);
        EXPECT_EQ(file.text, "aé\nb");
        EXPECT_TRUE(file.warnings.empty());
    }
}

TEST(DecodeText, WarnsOfALegacyCodePageUnlessXmlDeclaresIt)
{
    const TextFile file = DecodeText("t", "S\xE3o \x80");
    EXPECT_EQ(file.text, "São €");
    ASSERT_EQ(file.warnings.size(), 1U);
    EXPECT_TRUE(SaysAll(file.warnings[0], {"t: ", "Windows-1252"}));

    const TextFile xml = DecodeText("t", "<?xml version='1.0' encoding='KOI8-R'?>\xE1");
    EXPECT_TRUE(xml.text.ends_with("\u0410"));
    EXPECT_TRUE(xml.warnings.empty());
}

TEST(DecodeText, DropsATerminalsColourCodesAndNoOtherEscape)
{
    EXPECT_EQ(DecodeText("t", "\033[1;32mmaster\033[m\033[K offset 42\033[0m\n").text,
              "master offset 42\n");
    for (const char* bytes : {"a\n\033[2Ab", "a\n\033[32", "a\n\033"})
    {
        EXPECT_TRUE(IsRefused([&] { DecodeText("t", bytes); }, {"line 2", "\\x1b"}));
    }
}

TEST(DecodeText, RefusesWhatIsNotText)
{
    EXPECT_TRUE(IsRefused([] { DecodeText("t", "PK\3\4"); }, {"workbook", "CSV"}));
    EXPECT_TRUE(IsRefused([] { DecodeText("t", "\x1F\x8B\x08"); }, {"compressed"}));
    EXPECT_TRUE(IsRefused([] { DecodeText("t", "first line\nb\0c"s); }, {"line 2", "\\x00"}));
    EXPECT_TRUE(IsRefused([] { DecodeText("t", "\377\376a\0b"s); }, {"cut short"}));
}

TEST(ReadTextFile, ReadsUpToTheLimitAndRefusesWhatCannotEnd)
{
    const std::filesystem::path folder = testing::TempDir() + "fever-" + std::to_string(getpid());
    std::filesystem::create_directory(folder);
    std::ofstream(folder / "four") << "1234";
    ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);

    EXPECT_EQ(ReadTextFile(folder / "four", 4).text, "1234");
    EXPECT_TRUE(IsRefused([&] { ReadTextFile(folder / "four", 3); }, {"four", "limit of 3"}));
    EXPECT_TRUE(IsRefused([&] { ReadTextFile(folder / "none", 9); }, {"none", "cannot be read"}));
    EXPECT_TRUE(IsRefused([&] { ReadTextFile(folder, 9); }, {"directory"}));
    EXPECT_TRUE(IsRefused([&] { ReadTextFile("/dev/zero", 9); }, {"device"}));
    EXPECT_TRUE(IsRefused([&] { ReadTextFile(folder / "pipe", 9); }, {"did not end"}));
    std::filesystem::remove_all(folder);
}

TEST(Quoted, EscapesControlsAndCutsBetweenCharacters)
{
    EXPECT_EQ(Quoted("a\x1B[0m\n"), "'a\\x1b[0m\\n'");
    EXPECT_EQ(Quoted(std::string(59, 'a') + "éb"), "'" + std::string(59, 'a') + "...'");
}

TEST(Suggest, NamesTheNearestOrElseAll)
{
    EXPECT_EQ(Suggest("ndoes", {"delta", "nodes"}), "did you mean 'nodes'?");
    EXPECT_EQ(Suggest("xyz", {"delta", "nodes"}), "choose from 'delta', 'nodes'");
}

TEST(Words, IgnoreCaseSpacingAndHowAccentsAreEncoded)
{
    EXPECT_EQ(FoldName(" SA\u0303O\u00A0 Paulo"), "são paulo");
    EXPECT_EQ(HeadingWords("avgRTT_ms"), (std::vector<std::string>{"avg", "rtt", "ms"}));
}

TEST(CellNumber, ReadsEitherDecimalMarkAndNeverGuessesAtThousands)
{
    const auto value = [](const char* cell, DecimalMark mark = DecimalMark::UNKNOWN) {
        return ParseCellNumber(cell, mark).value_or(CellNumber{-1}).value;
    };
    EXPECT_EQ(value("12,5 ms"), 12.5);
    EXPECT_EQ(value("0,125"), 0.125);
    EXPECT_EQ(value("1,234.5"), 1234.5);
    EXPECT_EQ(value("1.234,5"), 1234.5);
    EXPECT_EQ(value("1\u00A0234,5"), 1234.5);
    EXPECT_EQ(value("\u22122e3"), -2000);
    EXPECT_EQ(value("1,250", DecimalMark::POINT), 1250);
    EXPECT_EQ(value("1,250", DecimalMark::COMMA), 1.25);
    EXPECT_EQ(value("1.250", DecimalMark::COMMA), -1);
    for (const char* cell : {"1,250", "", ".", "nan", "inf", "1e999", "1.2.3"})
    {
        EXPECT_EQ(value(cell), -1) << cell;
    }
}

TEST(DelimitedText, FindsTheSeparator)
{
    const CellRows expected{{"a", "b"}, {"c", "1,5"}};
    for (const char* text : {"a,b\nc,\"1,5\"",
                             "sep=;\na;b\n;\nc;1,5\n",
                             "# a remark, with \" in it\na\tb\n\nc\t1,5\n",
                             "a | b\n--- | ---\nc | 1,5\n",
                             ";;a;b\n;;c;1,5\n"})
    {
        EXPECT_EQ(CellsOf(text), expected) << text;
    }
    EXPECT_EQ(CellsOf("a   b\n c 15\n"), (CellRows{{"a", "b"}, {"c", "15"}}));
}

TEST(DelimitedText, UndoesQuotingAndCountsLinesThroughIt)
{
    const DelimitedText table = ParseDelimitedText({"t", "\"a \"\"b\"\"\nc\",d\ne,f\n"});
    EXPECT_EQ(table.rows.at(0).cells.at(0), "a \"b\"\nc");
    EXPECT_EQ(table.rows.at(1).line, 3U);
    EXPECT_TRUE(IsRefused([] { CellsOf("a,b\nc,\"d\n"); }, {"line 2", "never closed"}));
}

} // namespace
} // namespace ns3::fever
