def pytest_collection_modifyitems(items):
    """The longest file goes first, so that parallel workers finish together."""
    items.sort(key=lambda item: item.path.name != "test_reruns.py")
