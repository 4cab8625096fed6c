#pragma once

// A report in no particular format. Every text is plain, and stays so in each writer.

#include "core/present/common/table.h"

#include <QPicture>

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace shadowpair::report {

using present::Cell;
using present::countCell;
using present::numberCell;
using present::shareCell;
using present::Table;

/// A colour written as 0xRRGGBB.
using Colour = std::uint32_t;

inline constexpr Colour inkColour = 0x1b1f24;
inline constexpr Colour mutedColour = 0x59636e;
inline constexpr Colour ruleColour = 0xd5dae0;
inline constexpr Colour headingGround = 0xeef1f5;
inline constexpr Colour shareColour = 0xc6e2f6;
inline constexpr Colour shareGround = 0xf3f6f9;
inline constexpr Colour accentColour = 0x0072b2;
inline constexpr Colour alarmColour = 0xd02f1e;

/// Dots differ in shape, so that they survive a grey printer.
struct DotLook {
    const char* shape;
    Colour colour;
    const char* meaning;
};

DotLook lookOf(Mark mark);

/// Cuts a matrix into blocks of at most so many columns beside the first. Any other table is returned whole.
std::vector<Table> blocksOf(const Table& table, std::size_t mostColumns);

/// Returns, for each column, whether it contains figures.
std::vector<bool> figureColumns(const Table& table);

struct Paragraph {
    enum class Style : std::uint8_t { Body, Lead, Heading, Bullet, Note, Quote };

    std::string text;
    Style style = Style::Body;
};

/// A recorded drawing that spans the page. It measures in pixels, as the window's plots do.
struct Picture {
    static constexpr int width = 850;

    std::string description;
    int height = 0;
    QPicture drawing;
};

struct Section {
    enum class Start : std::uint8_t { RunsOn, KeptTogether, NewPage };
    /// Which files show the section. `Pages` means HTML and PDF.
    enum class Forms : std::uint8_t { All, Pages, Workbook };

    std::string title;
    std::string sheet; ///< our own short name for it, unique in the document
    std::vector<std::variant<Paragraph, Table, Picture>> blocks;
    Start start = Start::RunsOn;
    Forms forms = Forms::All;

    void say(std::string text, Paragraph::Style style = Paragraph::Style::Body);
    void list(const std::vector<std::string>& texts, Paragraph::Style style = Paragraph::Style::Bullet);
    /// Leaves out columns with nothing in them, and adds nothing if the table has no rows.
    void tabulate(std::string heading, Table table);
};

struct Document {
    std::string title;
    std::string subtitle;
    std::vector<Section> sections;
};

// Each writer returns the bytes of a file.
std::string htmlOf(const Document& document);
std::string pdfOf(const Document& document);
std::string workbookOf(const Document& document);

} // namespace shadowpair::report
