# The Python package. The Makefile includes these targets, which install their tools in .cache/.
PYTHON ?= python3
PYENVS  = .cache/python

.PHONY: wheel test-python lint-python bench-python

$(PYENVS)/%/.complete: python/requirements/%.txt
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/python -m pip install --quiet -r $<
	touch $@

wheel: $(PYENVS)/tools/.complete
	rm -f dist/datdict-*.whl
	GO=$(GO) $(PYENVS)/tools/bin/python -m hatchling build --target wheel --directory dist

INSTALL_WHEEL = -m pip install --quiet --no-index --force-reinstall dist/datdict-*.whl

test-python: wheel
	$(PYENVS)/tools/bin/python $(INSTALL_WHEEL)
	$(PYENVS)/tools/bin/python -m pytest python/tests $(PYTEST)

# The rest of the specification's reader has no type annotations.
TYPED_SPEC = spec/conditions.py spec/digest.py spec/queries.py

lint-python: $(PYENVS)/tools/.complete
	$(PYENVS)/tools/bin/ruff format --check python bench/agreement $(TYPED_SPEC)
	$(PYENVS)/tools/bin/ruff check python bench/agreement $(TYPED_SPEC)
	$(PYENVS)/tools/bin/mypy --config-file python/mypy.ini python/src/datdict python/hatch_build.py python/bench.py bench/agreement
	$(PYENVS)/tools/bin/mypy --config-file python/mypy.ini --allow-untyped-calls --follow-imports silent $(TYPED_SPEC)
	$(CC) -fsyntax-only -Wall -Werror -DVERSION='""' -I "$$($(PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))')" python/extension/*.c

CORPORA ?= bench/corpora

bench-python: wheel $(PYENVS)/peers/.complete
	bash bench/corpora.sh $(CORPORA)
	$(PYENVS)/peers/bin/python $(INSTALL_WHEEL)
	$(PYENVS)/peers/bin/python python/bench.py --corpora $(CORPORA) $(BENCH)
