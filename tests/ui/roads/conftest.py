from tests.travel.odd_folder import own_data_folder  # noqa: F401
