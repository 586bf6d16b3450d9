//go:build marisa

#include <marisa.h>
#include <stdint.h>

extern "C" void *marisa_open(const char *path) {
	marisa::Trie *trie = new marisa::Trie;
	trie->mmap(path);
	return trie;
}

extern "C" uint64_t marisa_lookup_all(void *trie, const char *words, const uint32_t *ends, size_t count) {
	marisa::Agent agent;
	uint64_t found = 0;
	for (size_t i = 0, start = 0; i < count; start = ends[i++]) {
		agent.set_query(words + start, ends[i] - start);
		found += static_cast<marisa::Trie *>(trie)->lookup(agent);
	}
	return found;
}

extern "C" uint64_t marisa_spell_all(void *trie, const uint32_t *ids, size_t count) {
	marisa::Agent agent;
	uint64_t bytes = 0;
	for (size_t i = 0; i < count; i++) {
		agent.set_query(static_cast<size_t>(ids[i]));
		static_cast<marisa::Trie *>(trie)->reverse_lookup(agent);
		bytes += agent.key().length();
	}
	return bytes;
}
