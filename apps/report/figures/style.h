#pragma once

#include <string>

namespace ns3::fever
{

// Pieces of gnuplot commands.

constexpr const char* INK = "'#222222'";
constexpr const char* GREY = "'#777777'";
constexpr const char* RED = "'#c4261d'";

/// Colours that stay apart for colour-blind readers. They repeat after eight.
std::string SeriesColour(std::size_t index);

/// A line's colour and dashes. No two of the first 40 look alike, and in print the first eight
/// differ in their dashes too.
std::string SeriesLine(std::size_t index);

/// The shape of a series' points.
std::string SeriesPoint(std::size_t index);

/// The colour of an area. In print, neighbours are dark and light by turns.
std::string SeriesFill(std::size_t index);

/// One piece for the screen, and another for print.
std::string ByMedium(const std::string& screen, const std::string& print);

/// Leaves one side of each ByMedium() in `script`.
std::string ForMedium(const std::string& script, bool print);

} // namespace ns3::fever
