profile_resources = gnome.compile_resources('profile-resources', 'profiles.gresource.xml',
  c_name: 'mln_profiles',
)
