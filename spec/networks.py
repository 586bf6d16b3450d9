"""The networks of RULES.md. An address is a number of 128 bits, of which IPv4 has the top 32."""

import ipaddress
import struct
from bisect import bisect_right

from container import need
from parts import Bits, Parts
from queries import address_of


def longest(network, numbers, address, limit):
    """Among some networks, the number of the longest that holds address and is no longer than limit."""
    i = numbers.start + bisect_right(numbers, address, key=lambda i: network(i)[0]) - 1
    while i in numbers:
        start, length, link = network(i)
        if length <= limit and (start ^ address) >> 128 - length == 0:
            return i
        if link == 0:
            break
        i -= 4**(link - 1)
    return None


class List:
    def __init__(self, parts):
        self.highs, self.lows, self.tags = parts.bytes(), parts.bytes(), parts.bytes()
        self.count = len(self.tags) // 2
        need(len(self.tags) % 2 == 0 and len(self.highs) == 8 * self.count, "list of networks")
        need(len(self.lows) in (0, 8 * self.count), "list of networks")

    def network(self, i):
        """The address, the length and the link of network i."""
        high, low = (int.from_bytes(half[8 * i:8 * i + 8], "little") for half in (self.highs, self.lows))
        need(self.tags[2 * i + 1] <= 15, "link")
        return high << 64 | low, self.tags[2 * i], self.tags[2 * i + 1]

    def find(self, address, limit):
        return longest(self.network, range(self.count), address, limit)


class Buckets:
    def __init__(self, parts):
        self.index, self.records = Bits(parts.bytes()), parts.bytes()
        self.count = len(self.records) // 3
        self.width = self.count.bit_length()
        sizes = ((131073 * self.width + 7) // 8 + 8, 3 * self.count + 1) if self.count else (0, 0)
        need((len(self.index.data), len(self.records)) == sizes, "buckets")

    def _field(self, i):
        number = self.index.field(i * self.width, self.width)
        need(number <= self.count, "index of buckets")
        return number

    def _numbers(self, bucket):
        return range(self._field(2 * bucket), self._field(2 * bucket + 2))

    def _record(self, bucket, i):
        byte, low = struct.unpack_from("<BH", self.records, 3 * i)
        return (bucket << 16 | low) << 96, byte % 33, byte // 33

    def network(self, i):
        return self._record(bisect_right(range(65535), i, key=lambda b: self._field(2 * b + 2)), i)

    def find(self, address, limit):
        bucket = address >> 112
        if limit >= 16:
            i = longest(lambda i: self._record(bucket, i), self._numbers(bucket), address, limit)
            cover = self._field(2 * bucket + 1)
            return cover - 1 if i is None and cover else i
        for length in range(limit, -1, -1):
            first = bucket >> 16 - length << 16 - length
            for i in self._numbers(first)[:16]:
                if self._record(first, i)[:2] == (first << 112, length):
                    return i
        return None


class Networks:
    def __init__(self, file):
        parts = Parts(file, "networks", 8)
        buckets, four, self.six = Buckets(parts), List(parts), List(parts)
        need(not (buckets.count and four.count), "networks")
        self.four = buckets if buckets.count else four
        need(self.four.count + self.six.count == file.words, "count of networks")

    def covering(self, query):
        parsed = address_of(query)
        if parsed is None:
            return []
        family, first = (self.six, self.four.count) if parsed.version == 6 else (self.four, 0)
        limit, found = parsed.max_prefixlen, []
        address = int(parsed) << 128 - limit
        while limit >= 0 and (i := family.find(address, limit)) is not None:
            found.insert(0, first + i)
            limit = min(limit, family.network(i)[1]) - 1
        return found

    def rule(self, i):
        if i < self.four.count:
            address, length, _ = self.four.network(i)
            parsed = ipaddress.IPv4Address(address >> 96)
        else:
            address, length, _ = self.six.network(i - self.four.count)
            parsed = ipaddress.IPv6Address(address)
        need(length <= parsed.max_prefixlen, "length of a network")
        return f"{parsed}/{length}".encode()
