#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace ns3::fever
{

/// Overload it for an item that points to memory which will be read when it is due.
template <typename Item>
void
PrefetchQueued(const Item& /*item*/)
{
}

/**
 * Gives items back in order of time, and simultaneous ones in the order in which they came, without
 * a comparison tree or an allocation for each. No time may precede the last that was popped.
 *
 * It is a radix heap. An item waits in the bucket of the highest digit in which its time differs
 * from the present, and moves to a lower one when the present gets there.
 */
template <typename Item>
class RadixQueue
{
  public:
    bool IsEmpty() const
    {
        return m_size == 0;
    }

    std::size_t Size() const
    {
        return m_size;
    }

    void Push(uint64_t time, const Item& item)
    {
        Put({time, item});
        ++m_size;
    }

    const Item& Peek() const
    {
        return First().item;
    }

    /// The time of the item that Peek() gives.
    uint64_t NextTime() const
    {
        return First().time;
    }

    /// The time of the last item popped.
    uint64_t Present() const
    {
        return m_present;
    }

    Item Pop()
    {
        --m_size;
        if (!m_due.empty())
        {
            if (m_nextDue != m_due.size())
            {
                return m_due[m_nextDue++].item;
            }
            m_due.clear();
            m_nextDue = 0;
        }
        const unsigned place = FirstPlace();
        Bucket& bucket = m_buckets[place];
        const Entry& first = bucket.size() == 1 ? bucket.front() : Spread(bucket);
        m_present = first.time;
        const Item item = first.item;
        Vacate(place);
        return item;
    }

    /// Takes out the item that `matches`, which must be waiting for `time`.
    template <typename Matches>
    Item Take(uint64_t time, Matches matches)
    {
        const bool due = time == m_present;
        Bucket& bucket = due ? m_due : m_buckets[PlaceOf(time)];
        const auto found =
            std::find_if(bucket.begin() + static_cast<std::ptrdiff_t>(due ? m_nextDue : 0),
                         bucket.end(),
                         [&matches](const Entry& entry) { return matches(entry.item); });
        const Item item = found->item;
        bucket.erase(found);
        --m_size;
        if (!due && bucket.empty())
        {
            Vacate(PlaceOf(time));
        }
        return item;
    }

    /// Takes out every item that `matches`, which is given each item once, after its time.
    template <typename Matches>
    void EraseIf(Matches matches)
    {
        const auto sweep = [this, &matches](Bucket& bucket, std::size_t first) {
            const auto kept = std::remove_if(
                bucket.begin() + static_cast<std::ptrdiff_t>(first),
                bucket.end(),
                [&matches](const Entry& entry) { return matches(entry.time, entry.item); });
            m_size -= static_cast<std::size_t>(bucket.end() - kept);
            bucket.erase(kept, bucket.end());
        };
        sweep(m_due, m_nextDue);
        for (unsigned place = 0; place < m_buckets.size(); ++place)
        {
            sweep(m_buckets[place], 0);
            if (m_buckets[place].empty())
            {
                Vacate(place);
            }
        }
    }

    /// Hands every item to `discard`, in no order. It takes no memory, which may have run out.
    template <typename Discard>
    void Clear(Discard discard)
    {
        const auto empty = [&discard](Bucket& bucket, std::size_t first) {
            Bucket taken;
            taken.swap(bucket);
            for (std::size_t i = first; i < taken.size(); ++i)
            {
                discard(taken[i].item);
            }
        };
        m_size = 0;
        m_occupied = {};
        empty(m_due, std::exchange(m_nextDue, 0));
        for (Bucket& bucket : m_buckets)
        {
            empty(bucket, 0);
        }
    }

  private:
    struct Entry
    {
        uint64_t time;
        Item item;
    };

    using Bucket = std::vector<Entry>;

    static constexpr unsigned DIGIT_BITS = 6;
    static constexpr unsigned DIGITS = 1U << DIGIT_BITS;
    static constexpr unsigned LEVELS = (64 + DIGIT_BITS - 1) / DIGIT_BITS;

    const Entry& First() const
    {
        if (m_nextDue != m_due.size())
        {
            return m_due[m_nextDue];
        }
        const Bucket& bucket = m_buckets[FirstPlace()];
        return *std::min_element(bucket.begin(), bucket.end(), [](const Entry& a, const Entry& b) {
            return a.time < b.time;
        });
    }

    /// For a time after the present.
    unsigned PlaceOf(uint64_t time) const
    {
        const unsigned level =
            static_cast<unsigned>(63 - __builtin_clzll(time ^ m_present)) / DIGIT_BITS;
        return level * DIGITS + static_cast<unsigned>(time >> level * DIGIT_BITS) % DIGITS;
    }

    unsigned FirstPlace() const
    {
        unsigned level = 0;
        while (m_occupied[level] == 0)
        {
            ++level;
        }
        return level * DIGITS + static_cast<unsigned>(__builtin_ctzll(m_occupied[level]));
    }

    void Put(const Entry& entry)
    {
        Bucket* bucket = &m_due;
        if (entry.time != m_present)
        {
            const unsigned place = PlaceOf(entry.time);
            m_occupied[place / DIGITS] |= uint64_t{1} << place % DIGITS;
            bucket = &m_buckets[place];
        }
        if (bucket->size() == bucket->capacity())
        {
            Grow(*bucket);
        }
        bucket->push_back(entry);
    }

    /// A bucket's capacity is a power of four. This returns the exponent, or 0 if it has no
    /// capacity.
    static unsigned ClassOf(const Bucket& bucket)
    {
        return static_cast<unsigned>(63 - __builtin_clzll(bucket.capacity() | 1)) / 2;
    }

    void Grow(Bucket& bucket)
    {
        if (std::vector<Bucket>& smallest = m_spare[1]; bucket.empty() && !smallest.empty())
        {
            bucket.swap(smallest.back());
            smallest.pop_back();
        }
        else
        {
            Enlarge(bucket);
        }
    }

    void Enlarge(Bucket& bucket)
    {
        const unsigned next = ClassOf(bucket) + 1;
        Bucket other;
        if (!m_spare[next].empty())
        {
            other = std::move(m_spare[next].back());
            m_spare[next].pop_back();
        }
        other.reserve(std::size_t{1} << 2 * next);
        other.assign(bucket.begin(), bucket.end());
        bucket.swap(other);
        Release(other);
    }

    void Release(Bucket& bucket)
    {
        bucket.clear();
        if (bucket.capacity() > 0)
        {
            m_spare[ClassOf(bucket)].push_back(std::move(bucket));
        }
    }

    void Vacate(unsigned place)
    {
        m_occupied[place / DIGITS] &= ~(uint64_t{1} << place % DIGITS);
        Release(m_buckets[place]);
    }

    /// Makes the bucket's earliest time the present, and moves all but its first entry lower.
    const Entry& Spread(Bucket& bucket)
    {
        const Entry* first = bucket.data();
        uint64_t last = 0;
        for (const Entry& entry : bucket)
        {
            first = entry.time < first->time ? &entry : first;
            last = std::max(last, entry.time);
        }
        m_present = first->time;
        if (last == m_present)
        {
            m_due.swap(bucket);
            m_nextDue = 1;
        }
        else
        {
            for (const Entry& entry : bucket)
            {
                if (&entry != first)
                {
                    PrefetchQueued(entry.item);
                    Put(entry);
                }
            }
        }
        return *first;
    }

    uint64_t m_present = 0;
    Bucket m_due; ///< At the present, from m_nextDue on.
    std::size_t m_nextDue = 0;
    std::size_t m_size = 0;
    std::array<uint64_t, LEVELS> m_occupied{}; ///< A bit for each bucket.
    std::array<Bucket, std::size_t{LEVELS} * DIGITS> m_buckets;
    /// Emptied buckets give up their memory for the next to fill, so that it is never held twice.
    std::array<std::vector<Bucket>, 32> m_spare;
};

} // namespace ns3::fever
