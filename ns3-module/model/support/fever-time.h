#pragma once

#include <cstdint>
#include <string>

namespace ns3::fever
{

/// The paper argues about 10^5 years; 64 bits of nanoseconds end at 292.
__extension__ using Int128 = __int128;

/// Rounds towards minus infinity. `divisor` is positive.
constexpr Int128
FloorDivide(Int128 dividend, Int128 divisor)
{
    // The processor divides 64 bits itself; 128 take a call to the library.
    if (dividend == static_cast<int64_t>(dividend) && divisor == static_cast<int64_t>(divisor))
    {
        const auto a = static_cast<int64_t>(dividend);
        const auto b = static_cast<int64_t>(divisor);
        return a / b - (a % b < 0 ? 1 : 0);
    }
    const Int128 quotient = dividend / divisor;
    return quotient * divisor > dividend ? quotient - 1 : quotient;
}

/// A count of nanoseconds that compares only with others of its own type.
template <typename Derived>
struct Nanoseconds
{
    Int128 ns = 0;

    /// For figures only: it rounds.
    double InSeconds() const
    {
        // The processor converts 64 bits itself; 128 take a call to the library.
        const auto low = static_cast<int64_t>(ns);
        return (ns == low ? static_cast<double>(low) : static_cast<double>(ns)) / 1e9;
    }

    // clang-format off
    friend constexpr bool operator==(Derived a, Derived b) { return a.ns == b.ns; }
    friend constexpr bool operator!=(Derived a, Derived b) { return a.ns != b.ns; }
    friend constexpr bool operator<(Derived a, Derived b) { return a.ns < b.ns; }
    friend constexpr bool operator<=(Derived a, Derived b) { return a.ns <= b.ns; }
    friend constexpr bool operator>(Derived a, Derived b) { return a.ns > b.ns; }
    friend constexpr bool operator>=(Derived a, Derived b) { return a.ns >= b.ns; }

    // clang-format on
};

/// A length of time, on any clock.
struct Duration : Nanoseconds<Duration>
{
    // clang-format off
    static constexpr Duration Nanos(Int128 count) { return {{count}}; }
    static constexpr Duration Micros(Int128 count) { return Nanos(count * 1000); }
    static constexpr Duration Millis(Int128 count) { return Micros(count * 1000); }
    static constexpr Duration Secs(Int128 count) { return Millis(count * 1000); }
    static constexpr Duration Mins(Int128 count) { return Secs(count * 60); }
    static constexpr Duration Hours(Int128 count) { return Mins(count * 60); }
    static constexpr Duration Days(Int128 count) { return Hours(count * 24); }
    /// Of 365.25 days.
    static constexpr Duration Years(Int128 count) { return Hours(count * 8766); }

    friend constexpr Duration operator+(Duration a, Duration b) { return Nanos(a.ns + b.ns); }
    friend constexpr Duration operator-(Duration a, Duration b) { return Nanos(a.ns - b.ns); }
    friend constexpr Duration operator-(Duration a) { return Nanos(-a.ns); }
    friend constexpr Duration operator*(Int128 times, Duration a) { return Nanos(times * a.ns); }
    friend constexpr Duration operator/(Duration a, Int128 parts) { return Nanos(a.ns / parts); }
    /// How many whole `b` fit in `a`, rounded down.
    friend constexpr Int128 operator/(Duration a, Duration b) { return FloorDivide(a.ns, b.ns); }

    // clang-format on
};

/// A reading of the clock that `Scale` names. Readings of different clocks do not mix.
template <typename Scale>
struct Instant : Nanoseconds<Instant<Scale>>
{
    // clang-format off
    static constexpr Instant At(Duration sinceZero) { return {{sinceZero.ns}}; }
    /// Later than anything in a run, with room to add to it.
    static constexpr Instant Never() { return {{Int128{1} << 120}}; }
    constexpr Duration SinceZero() const { return Duration::Nanos(this->ns); }

    friend constexpr Instant operator+(Instant a, Duration b) { return {{a.ns + b.ns}}; }
    friend constexpr Instant operator-(Instant a, Duration b) { return {{a.ns - b.ns}}; }
    friend constexpr Duration operator-(Instant a, Instant b) { return {{a.ns - b.ns}}; }

    // clang-format on
};

/// True time, which no replica can read.
using GlobalTime = Instant<struct GlobalScale>;
/// What one node's clock says.
using LocalTime = Instant<struct LocalScale>;

std::string ToString(Int128 value);

/// Seconds as a decimal with no digit lost: "1.000000001", "-2", "0.05".
std::string ExactSeconds(Duration duration);

constexpr std::size_t EXACT_SECONDS_ROOM = 48;
/// The same, into room for that many characters. Returns their end.
char* PutExactSeconds(char* out, Duration duration);

/// Rounded, in the unit that suits, for people: "350 ms", "4.2 s", "41.7 h".
std::string Describe(Duration duration);

/// A moment of a run, for people: "12.345 s", or "150000.2 s (41.7 h)".
std::string Describe(GlobalTime time);

} // namespace ns3::fever
