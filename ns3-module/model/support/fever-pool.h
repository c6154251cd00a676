#pragma once

#include <cstddef>
#include <memory>
#include <new>

// GCC and Clang each have their own way to say that AddressSanitizer is on.
#if defined(__SANITIZE_ADDRESS__)
#define FEVER_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define FEVER_ADDRESS_SANITIZER
#endif
#endif

namespace ns3::fever
{

/**
 * Recycles memory of one size. Every view makes and frees n messages and n events at once, which is
 * more than malloc keeps at hand. Like ns-3, it is for one thread.
 */
template <std::size_t BYTES>
class Pool
{
  public:
    static void* Take()
    {
        if (s_free == nullptr)
        {
            return ::operator new(BYTES < sizeof(Free) ? sizeof(Free) : BYTES);
        }
        Free* const taken = s_free;
        s_free = taken->next;
        return taken;
    }

    static void Give(void* memory)
    {
#ifdef FEVER_ADDRESS_SANITIZER
        ::operator delete(memory); // Recycling would hide a use after free.
#else
        s_free = new (memory) Free{s_free};
#endif
    }

  private:
    struct Free
    {
        Free* next;
    };

    static inline Free* s_free = nullptr;
};

/// A base that has `new` take a final class from the pool.
template <typename Final>
struct PoolAllocated
{
    static void* operator new(std::size_t /*size*/)
    {
        return Pool<sizeof(Final)>::Take();
    }

    static void operator delete(void* memory)
    {
        Pool<sizeof(Final)>::Give(memory);
    }
};

/// Takes single objects, such as those of shared pointers, from the pool.
template <typename T>
struct PoolAllocator
{
    using value_type = T;

    PoolAllocator() = default;

    template <typename Other>
    PoolAllocator(const PoolAllocator<Other>& /*other*/)
    {
    }

    T* allocate(std::size_t count)
    {
        return count == 1 ? static_cast<T*>(Pool<sizeof(T)>::Take())
                          : std::allocator<T>().allocate(count);
    }

    void deallocate(T* memory, std::size_t count)
    {
        count == 1 ? Pool<sizeof(T)>::Give(memory) : std::allocator<T>().deallocate(memory, count);
    }

    // clang-format off
    friend bool operator==(PoolAllocator /*a*/, PoolAllocator /*b*/) { return true; }
    friend bool operator!=(PoolAllocator /*a*/, PoolAllocator /*b*/) { return false; }

    // clang-format on
};

} // namespace ns3::fever
