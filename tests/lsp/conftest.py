"""On Windows a server takes seconds to start, so the tests that leave it as they found it share one."""

import pytest_asyncio

from tests.lsp.client import Client


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def shared_client():
    async with Client() as client:
        yield await client.initialize()


@pytest_asyncio.fixture(loop_scope="session")
async def client(shared_client):
    """A full-featured client. It forgets its buffers and folders after each test."""
    yield shared_client
    for uri in list(shared_client.texts):
        shared_client.close(uri)
    for folder in list(shared_client.folders):
        shared_client.remove_folder(folder)
    await shared_client.settled()
    shown = shared_client.sent("window/showMessage")
    shared_client.received.clear()
    assert not shown
